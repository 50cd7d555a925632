using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Calls;

/// <summary>The SMS centre and the gsmSCF.</summary>
public class PeerTests
{
    private static readonly DateTimeOffset Time = new(2026, 3, 14, 15, 9, 26, TimeSpan.Zero);
    private static readonly Octets Hello = TextTpdu.Deliver(Msisdn.Parse("999123"), "Hello", Time);

    [Test]
    public async Task Wireshark_reads_each_text_with_its_sender_and_time()
    {
        string[] texts = ["1234567", "Grüße {5 €}", "Привет", new('x', 160), new('ж', 70)];
        var network = CallScene.Run(async scene =>
        {
            foreach (var text in texts)
            {
                var tpdu = TextTpdu.Deliver(Msisdn.Parse("9991234"), text, Time);
                Assert.That(await scene.SmsCentre.SendAsync(scene.Number, tpdu), Is.EqualTo(SmsOutcome.Delivered));
            }

            Assert.That(scene.TakeInvokes(), Has.None.Contains("reportSM"));
        });

        using var folder = new TemporaryFolder();
        var capture = network.Wire.WriteCapture(folder["mt.pcap"]);
        var rows = await Tshark.FieldsAsync(
            capture, "gsm_sms", "gsm_sms.tp-oa", "gsm_sms.scts.day", "gsm_sms.scts.seconds", "gsm_sms.sms_text");
        Assert.That(
            rows.Select(row => string.Join(' ', row)), Is.EqualTo(texts.Select(text => $"9991234 14 26 {text}")));
        Assert.That(await Tshark.ComplaintsAsync(capture), Is.Empty);
    }

    [TestCase('x', 161)]
    [TestCase('€', 81)]
    [TestCase('ж', 71)]
    public void A_text_that_does_not_fit_one_message_is_refused(char letter, int count) => Assert.That(
        () => TextTpdu.Deliver(Msisdn.Parse("999123"), new string(letter, count), Time),
        Throws.TypeOf<FormatException>());

    [Test]
    public void A_text_to_a_detached_mobile_is_sent_again_on_the_alert([Values] bool secondText) =>
        CallScene.Run(async scene =>
        {
            scene.A.Serving.Detach(scene.Imsi);
            Assert.That(await scene.SmsCentre.SendAsync(scene.Number, Hello), Is.EqualTo(SmsOutcome.Waiting));
            Assert.That(scene.TakeInvokes(), Has.One.EqualTo("peer>hlr reportSM-DeliveryStatus"));
            if (secondText)
            {
                Assert.That(await scene.SmsCentre.SendAsync(scene.Number, Hello), Is.EqualTo(SmsOutcome.Waiting));
                Assert.That(
                    scene.TakeInvokes(), Is.EqualTo(["peer>hlr sendRoutingInfoForSM", "hlr>peer informServiceCentre"]));
            }

            var retry = scene.SmsCentre.RetryOnAlertAsync(scene.Number, Hello);
            await scene.Network.SettleAsync();
            Assert.That(retry.IsCompleted, Is.False);
            await scene.Mobile.VisitAsync(scene.A.Serving);

            Assert.That(await retry, Is.EqualTo(SmsOutcome.Delivered));
            Assert.That(scene.TakeInvokes(), Has.One.EqualTo("hlr>peer alertServiceCentre"));
        });

    [Test]
    public void A_full_memory_is_reported_and_its_alert_followed() => CallScene.Run(async scene =>
    {
        var visitor = scene.Mobile.At(scene.A.Serving)!;
        new Handset { MemoryFull = true }.ApplyTo(visitor, scene.A.Serving);
        Assert.That(await scene.SmsCentre.SendAsync(scene.Number, Hello), Is.EqualTo(SmsOutcome.Waiting));

        new Handset { MemoryFull = false }.ApplyTo(visitor, scene.A.Serving);
        Assert.That(await scene.SmsCentre.RetryOnAlertAsync(scene.Number, Hello), Is.EqualTo(SmsOutcome.Delivered));
    });

    [Test]
    public void Clause_5_2_4_2_the_centre_passes_the_purged_diagnostic_on_so_that_calls_stop_at_the_HLR() =>
        CallScene.Run(async scene =>
        {
            scene.A.Serving.Database.Evict(scene.Mobile.At(scene.A.Serving)!);

            Assert.That(await scene.SmsCentre.SendAsync(scene.Number, Hello), Is.EqualTo(SmsOutcome.Waiting));
            Assert.That(await scene.CallAsync(), Is.False);
            Assert.That(scene.TakeInvokes(), Has.None.Contains("provideRoamingNumber"));
        });

    [Test]
    public void After_the_MSC_the_SGSN_is_tried_and_both_outcomes_are_reported() => CallScene.Run(async scene =>
    {
        var sgsn = scene.Network.AddPeer("sgsn", 31, Subsystem.Sgsn);
        sgsn.Serve(Operations.MtForwardSm, _ => Task.FromResult(new MtForwardSmRes()));
        await sgsn.ConverseAsync(ApplicationContexts.GprsLocationUpdate, scene.Number.At(Subsystem.Hlr), dialogue =>
        {
            dialogue.Serve(Operations.InsertSubscriberData, _ => Task.FromResult(new InsertSubscriberDataRes()));
            return dialogue.InvokeAsync(Operations.UpdateGprsLocation, new()
            {
                Imsi = scene.Imsi,
                SgsnNumber = TestNetwork.NumberOf(31),
                SgsnAddress = Octets.FromHex("047f00000b"),
            });
        });
        scene.A.Serving.Detach(scene.Imsi);
        scene.TakeInvokes();

        Assert.That(await scene.SmsCentre.SendAsync(scene.Number, Hello), Is.EqualTo(SmsOutcome.Delivered));
        Assert.That(scene.TakeInvokes()[1..4], Is.EqualTo(
            ["peer>vlr1 mt-ForwardSM", "peer>sgsn mt-ForwardSM", "peer>hlr reportSM-DeliveryStatus"]));
    });

    [Test]
    public void A_lasting_failure_is_not_reported_or_waited_for() => CallScene.Run(async scene =>
    {
        new Handset { SmsCapable = false }.ApplyTo(scene.Mobile.At(scene.A.Serving)!, scene.A.Serving);

        Assert.That(await scene.SmsCentre.SendAsync(scene.Number, Hello), Is.EqualTo(SmsOutcome.Failed));
        Assert.That(await scene.SmsCentre.SendAsync(Msisdn.Parse("99979999"), Hello), Is.EqualTo(SmsOutcome.Failed));
        Assert.That(scene.TakeInvokes(), Has.None.Contains("reportSM"));
    });

    [Test]
    public void The_gsmSCF_tells_each_event_with_its_place() => CallScene.Run(async scene =>
    {
        await scene.ChangeAsync(data => data with
        {
            MCsi = new()
            {
                GsmScf = TestNetwork.NumberOf(CallScene.PeerCode),
                ServiceKey = 7,
                Events = [MobilityEvent.LocationUpdateOtherVlr],
            },
        });
        var request = new MobileRequest { Area = Area.Parse("001-01-2"), Cell = new Cell { Id = 300 } };
        await scene.B.Serving.LocationUpdating.RunAsync(scene.Imsi, request);
        await scene.Network.SettleAsync();

        Assert.That(scene.TakeStory().Single(), Is.EqualTo("99970001 (IMSI 001010000000001): "
            + "location-update-other-vlr, service key 7, VLR 9990022, area 001-01-2, cell 300."));
    });

    [Test]
    public void The_gsmSCF_locates_a_mobile_or_says_why_not() => CallScene.Run(async scene =>
    {
        Assert.That(await scene.GsmScf.LocateAsync(scene.Number, Domain.Cs), Is.True);
        Assert.That(await scene.GsmScf.LocateAsync(Msisdn.Parse("99979999"), Domain.Cs), Is.False);

        var story = scene.TakeStory();
        Assert.That(story[0], Is.EqualTo("99970001: assumedIdle, VLR 9990021, area 001-01-1."));
        Assert.That(story[1], Does.StartWith("99979999 was not located: unknownSubscriber"));
    });
}
