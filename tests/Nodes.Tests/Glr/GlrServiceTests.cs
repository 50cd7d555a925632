using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Gtp;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Nodes.Tests.Serving;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;
using SuperChargerMap.Vlr.SupplementaryServices;
using static SuperChargerMap.Nodes.Tests.Glr.VisitedNetwork;

namespace SuperChargerMap.Nodes.Tests.Glr;

/// <summary>Calls, texts and services of a roamer whose moves the HLR has not seen.</summary>
[Parallelizable(ParallelScope.All)]
public class GlrServiceTests
{
    private static readonly Msisdn Roamer = TestHlr.MsisdnOf(TestMobile.First);

    [Test]
    public void A_text_reaches_the_current_node(
        [Values] Domain domain, [Values(5, 160)] int length, [Values(2, 3)] int version) => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A, scene.B);

            Assert.That(await Centre(scene).SendAsync(Roamer, Text(length)), Is.EqualTo(SmsOutcome.Delivered));
            Assert.That(scene.Network.Wire.Take(), Has.Some.Match("^glr>(vlr|sgsn)2 .*orwardSM"));
        },
        domain,
        b: domain == Domain.Cs ? $"map: {{ max_version: {version} }}" : "");

    [Test]
    public void A_waiting_text_is_delivered_after_a_move_that_the_HLR_does_not_see([Values] Domain domain) => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);
            scene.A.Detach(scene.Imsi);
            var centre = Centre(scene);
            Assert.That(await centre.SendAsync(Roamer, Text()), Is.EqualTo(SmsOutcome.Waiting));
            var retry = centre.RetryOnAlertAsync(Roamer, Text());

            Assert.That(await scene.GoesHomeAsync(scene.B), Is.False);

            Assert.That(retry.IsCompleted, Is.True);
            Assert.That(await retry, Is.EqualTo(SmsOutcome.Delivered));
            Assert.That((scene.AtGlr!.Cs ?? scene.AtGlr.Ps)!.MessagesWaiting, Is.False);
        },
        domain);

    [Test]
    public void An_evicted_record_is_purged_at_the_GLR_and_the_next_update_makes_it_reachable(
        [Values("", Conventional)] string hlr, [Values("", Conventional)] string vlr) => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);
            scene.A.Database.Evict(scene.Mobile.At(scene.A)!);
            await scene.Network.SettleAsync();
            var gateway = new Gmsc(Peer(scene), _ => { });

            Assert.That(await gateway.CallAsync(Roamer), Is.False);
            Assert.That(scene.Glr.Cache.Find(scene.Imsi), Is.Null);
            Assert.That(await gateway.CallAsync(Roamer), Is.False);

            Assert.That(await scene.GoesHomeAsync(scene.B), Is.True);
            Assert.That(await gateway.CallAsync(Roamer), Is.True);
        },
        hlr: hlr,
        a: vlr);

    [Test]
    public void A_service_change_by_the_roamer_is_in_the_cache_for_the_next_node([Values(2, 3)] int version) => Run(
        async scene =>
        {
            await scene.Hlr.ChangeAsync(
                scene.Imsi, data => data with { SupplementaryServices = [SupplementaryService.Cw] });
            await scene.AfterVisitsToAsync(scene.A);

            var answer = await new ServiceControl(scene.A).RunAsync(
                scene.Imsi, new() { Action = ServiceAction.Deactivate, Service = SupplementaryService.Cw });
            await scene.Network.SettleAsync();

            Assert.That(answer.Accepted, Is.True, answer.Detail);
            Assert.That(await scene.GoesHomeAsync(scene.B), Is.False);
            Assert.That(scene.Mobile.At(scene.B)!.Data.IsActive(SupplementaryService.Cw), Is.False);
        },
        a: $"map: {{ max_version: {version} }}",
        b: $"map: {{ max_version: {version} }}");

    [Test]
    public async Task A_whole_visit_is_well_formed_and_shows_the_HLR_no_visited_number([Values(2, 3)] int version)
    {
        var network = Run(
            async scene =>
            {
                var keys = new SimKeys(AuthenticationAlgorithm.Milenage, ScriptedHlr.K, opc: ScriptedHlr.Opc);
                await scene.Hlr.Provisioning.ChangeAsync(scene.Imsi, subscriber => subscriber! with { Keys = keys });
                await scene.Mobile.VisitAsync(scene.A, scene.B);
                Assert.That(
                    (await new ServiceControl(scene.B).DialAsync(scene.Imsi, "*#100#")).Text,
                    Does.Contain($"{Roamer}"));
                Assert.That(await Centre(scene).SendAsync(Roamer, Text()), Is.EqualTo(SmsOutcome.Delivered));
                var stolen = new SimDescription { K = ScriptedHlr.Opc, Opc = ScriptedHlr.K };
                await scene.B.LocationUpdating.RunAsync(
                    scene.Imsi, new() { Area = scene.B.Options.Areas[0], Sim = stolen });
                await scene.Hlr.Restoration.ResetAsync();
                await scene.Network.SettleAsync();
                scene.B.Database.Evict(scene.Mobile.At(scene.B)!);
            },
            hlr: $"map: {{ max_version: {version} }}",
            a: "authenticate: true",
            b: $"authenticate: true\n{Conventional}");

        using var folder = new TemporaryFolder();
        var capture = network.Wire.WriteCapture(folder["visit.pcap"]);
        Assert.That(await Tshark.ComplaintsAsync(capture), Is.Empty);
        var home = await Tshark.FieldsAsync(capture, "ip.dst == 127.0.0.1", "sccp.calling.digits", "e164.msisdn");
        Assert.That(home.SelectMany(row => row), Has.Some.Contains("9990050").And.None.Contains("999002"));
    }

    [Test]
    public void A_PDU_notification_reaches_the_current_SGSN() => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A, scene.B);
            scene.B.Detach(scene.Imsi);
            scene.Network.AddPeer("ggsn", TestSgsn.GgsnCode, Subsystem.Ggsn);
            var port = scene.Network.Datagrams.Attach(TestSgsn.GtpOf(TestSgsn.GgsnCode));
            using var ggsn = new GtpEndpoint(
                port, scene.Network.Loop, scene.Network.Random, NullLoggerFactory.Instance);
            var given = GsnAddress.Decode((await scene.Hlr.GetAsync(scene.Imsi)).Ps!.Node.GsnAddress!.Value)!;

            var response = await ggsn.RequestAsync(new IPEndPoint(given, GtpOptions.Port), new PduNotificationRequest
            {
                Imsi = scene.Imsi,
                ControlTeid = 1,
                EndUserAddress = EndUserAddress.Of(IPAddress.Parse("192.0.2.7")),
                Apn = "internet",
                GgsnControlAddress = port.Local.Address,
            });

            Assert.That(given, Is.EqualTo(TestSgsn.GtpOf(TestGlr.Code).Address));
            Assert.That(response.Cause, Is.EqualTo(GtpCause.MsIsGprsDetached));
            await scene.Mobile.VisitAsync(scene.A);
            Assert.That(scene.TakeHomeTraffic(), Does.Contain("glr>hlr readyForSM (ms-Present)"));
        },
        Domain.Ps);

    [Test]
    public void A_message_that_comes_back_to_the_GLR_is_not_sent_round_again() => Run(async scene =>
    {
        var vlr = scene.Network.AddPeer("vlr", 41, Subsystem.Vlr);
        var asGlr = new DialogueOptions { From = TestGlr.Number.At(Subsystem.Vlr) };
        var request = new SendAuthenticationInfoArg { Imsi = scene.Imsi, NumberOfRequestedVectors = 1 };

        var call = vlr.CallAsync(Operations.SendAuthenticationInfo, TestGlr.Number.At(Subsystem.Hlr), request, asGlr);
        await Task.WhenAny(call);

        Assert.That(call.Exception?.InnerException, Is.InstanceOf<MapException>());
        Assert.That(scene.TakeHomeTraffic(), Is.Empty);
    });

    private static NodeContext Peer(VisitedNetwork scene) =>
        scene.Network.Attach("gateway", TestNetwork.Options<NodeOptions>(41), [Subsystem.Msc]);

    private static SmsCentre Centre(VisitedNetwork scene) => new(Peer(scene), _ => { });

    private static Octets Text(int length = 5) =>
        TextTpdu.Deliver(Roamer, new string('a', length), DateTimeOffset.UnixEpoch);
}
