using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Gtp;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Nodes.Tests.Serving;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Sgsn;

/// <summary>What crosses between SGSNs, and what other nodes learn of it.</summary>
internal sealed class GnInterfaceTests
{
    private const string Authenticate = "authenticate: true";
    private const int ScfCode = 41;

    private static readonly Octets K = Octets.FromHex("000102030405060708090a0b0c0d0e0f");

    [Test]
    public void Unused_vectors_follow_the_mobile(
        [Values(UpdateType.Normal, UpdateType.Attach)] UpdateType type,
        [Values(AuthenticationAlgorithm.Milenage, AuthenticationAlgorithm.Comp128v3)]
        AuthenticationAlgorithm algorithm) =>
        TwoSgsns.Run(
            async scene =>
            {
                var sim = await GiveKeysAsync(scene, algorithm);
                await scene.AfterVisitsToAsync(scene.A);

                Assert.That((await MoveToBAsync(scene, type, sim)).Accepted, Is.True);
                Assert.That(scene.Wire.Take(), Has.None.Contains("sendAuthenticationInfo"));
                var left = scene.Mobile.At(scene.B.Serving)!.TakeVectors(5)!;
                Assert.That(left.QuintupletList?.Count ?? left.TripletList!.Count, Is.EqualTo(3));
            },
            a: Authenticate,
            b: Authenticate);

    [Test]
    public void An_impostor_takes_neither_the_registration_nor_the_context() => TwoSgsns.Run(
        async scene =>
        {
            await GiveKeysAsync(scene, AuthenticationAlgorithm.Milenage);
            await scene.AfterActivationAsync();

            var outcome = await MoveToBAsync(scene, UpdateType.Normal, new() { K = new(new byte[16]), Opc = K });

            Assert.That(outcome.Cause, Is.EqualTo("illegalSubscriber"));
            Assert.That(
                scene.Wire.Take(), Does.Contain("sgsn2>sgsn1 SGSN Context Acknowledge (AuthenticationFailure)"));
            Assert.That((scene.StateAt(scene.A), scene.Contexts()), Is.EqualTo((VisitorState.Attached, (1, 0, 1))));
        },
        b: Authenticate);

    [TestCase("TLLI", "001-01-1-1", GtpCause.RequestAccepted)]
    [TestCase("validated IMSI", "001-01-1-1", GtpCause.RequestAccepted)]
    [TestCase("IMSI", "001-01-1-1", GtpCause.ImsiNotKnown)]
    [TestCase("TLLI", "001-01-7-1", GtpCause.ImsiNotKnown)]
    public void Another_vendors_sgsn_may_name_the_mobile_by(string identity, string area, GtpCause cause) =>
        TwoSgsns.Run(async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);
            var port = scene.Network.Datagrams.Attach(TestSgsn.GtpOf(33));
            using var peer =
                new GtpEndpoint(port, scene.Network.Loop, scene.Network.Random, NullLoggerFactory.Instance);

            var response = await peer.RequestAsync(scene.A.Options.Gtp, new SgsnContextRequest
            {
                Area = SuperChargerMap.Sgsn.GnInterface.IdentityOf(Area.Parse(area)),
                Tlli = identity == "TLLI" ? scene.Mobile.Tmsi!.Value.Value & 0xBFFF_FFFF : null,
                Imsi = identity == "TLLI" ? null : scene.Imsi,
                MsValidated = identity == "validated IMSI",
                ControlTeid = 7,
                SgsnControlAddress = port.Local.Address,
            });

            Assert.That((response.Cause, response.Teid), Is.EqualTo((cause, 7u)));
        });

    [Test]
    public void A_text_reaches_the_sgsn_at_the_subsystem_of_an_msc() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        var centre = scene.Network.AddPeer("smsc", 42, Subsystem.Msc);

        await centre.CallAsync(Operations.MtForwardSm, scene.A.Options.Number.At(Subsystem.Msc), Scene.Message());

        Assert.That(scene.Mobile.At(scene.A.Serving)!.Presence!.Inbox!.Single().Text, Is.EqualTo("hello"));
    });

    [Test]
    public async Task Clause_9_4_1_1_tshark_reads_all_seven_events_and_finds_nothing_malformed()
    {
        using var folder = new TemporaryFolder();
        var capture = TwoSgsns.Run(LiveAFullLifeAsync, a: Authenticate, b: $"{Authenticate}\nimplicit_detach: 1h")
            .Wire.WriteCapture(folder["packet.pcap"]);

        Assert.That(await Tshark.ComplaintsAsync(capture), Is.Empty);
        var events = await Tshark.FieldsAsync(
            capture,
            "gsm_map.ms.eventMet",
            "gsm_map.ms.eventMet",
            "gsm_map.ms.routeingAreaIdentity",
            "m3ua.protocol_data_opc");
        Assert.That(events.Select(row => string.Join(' ', row)), Is.EqualTo(
        [
            "83 00f110000101 31", "80 00f110000b01 31", "82 00f110000b01 31", "81 00f110000201 32",
            "84 00f110000201 32", "83 00f110000101 31", "86 00f110000101 31", "82 00f110000101 31",
            "81 00f110000201 32", "85 00f110000201 32",
        ]));
        var types = await Tshark.FieldsAsync(capture, "gtp", "gtp.message");
        Assert.That(
            types.Select(row => Convert.ToInt32(row[0], 16)).Distinct(),
            Is.EquivalentTo([16, 17, 18, 19, 20, 21, 27, 28, 29, 30, 48, 49, 50, 51, 52]));
        var moved =
            await Tshark.FieldsAsync(capture, "gtp.message == 51", "e212.imsi", "gtp.apn", "gtp.pdp_address.ipv4");
        Assert.That(moved[0], Is.EqualTo([$"{TestMobile.First}", "internet", "10.45.0.1"]));
        var reported =
            await Tshark.FieldsAsync(capture, "gsm_map.ms.nsapi", "gsm_map.ms.nsapi", "gsm_map.gsnaddress_ipv4");
        Assert.That(reported.Single(), Is.EqualTo(["5", "127.0.0.39"]));
    }

    private static async Task LiveAFullLifeAsync(TwoSgsns scene)
    {
        var scf = scene.Network.AddPeer("scf", ScfCode, Subsystem.GsmScf);
        scf.Serve(Operations.NoteMmEvent, _ => Task.FromResult(new NoteMmEventRes()));
        ValueList<MobilityEvent> all = [.. Enum.GetValues<MobilityEvent>().Where(each => (byte)each >= 0x80)];
        await scene.Hlr.ChangeAsync(scene.Imsi, subscription =>
            subscription with { MgCsi = new() { GsmScf = TestNetwork.NumberOf(ScfCode), Events = all } });
        await GiveKeysAsync(scene, AuthenticationAlgorithm.Milenage);

        await scene.UpdateAsync(scene.A, UpdateType.Attach);
        await scene.ActivateAsync(scene.A);
        await scene.UpdateAsync(scene.A, area: 1);
        await scene.UpdateAsync(scene.B);
        await scf.CallAsync(
            Operations.ProvideSubscriberInfo,
            scene.B.Options.Number.At(Subsystem.Sgsn),
            new() { Imsi = scene.Imsi, RequestedInfo = new() { SubscriberState = true } });
        scene.B.Serving.Detach(scene.Imsi);
        await scene.UpdateAsync(scene.A, UpdateType.Attach);
        scene.A.Serving.Paging.SetCoverage(scene.Mobile.At(scene.A.Serving)!, inCoverage: false);
        await scene.Ggsn.DeliverAsync(scene.Imsi, "internet");
        await scene.UpdateAsync(scene.B);
        await scene.WaitAsync(3600);
    }

    private static async Task<SimDescription> GiveKeysAsync(TwoSgsns scene, AuthenticationAlgorithm algorithm)
    {
        var opc = algorithm == AuthenticationAlgorithm.Milenage ? K : default(Octets?);
        await scene.Hlr.Provisioning.ChangeAsync(
            scene.Imsi, stored => stored! with { Keys = new(algorithm, K, opc: opc) });
        return new SimDescription { K = K, Opc = opc, Algorithm = algorithm };
    }

    private static async Task<UpdateOutcome> MoveToBAsync(TwoSgsns scene, UpdateType type, SimDescription sim)
    {
        var outcome = await scene.B.Serving.LocationUpdating.RunAsync(scene.Imsi, new MobileRequest
        {
            Area = scene.B.Options.Areas[0],
            PreviousArea = scene.Mobile.Area,
            Tmsi = scene.Mobile.Tmsi,
            Type = type,
            Sim = sim,
        });
        await scene.Network.SettleAsync();
        return outcome;
    }
}
