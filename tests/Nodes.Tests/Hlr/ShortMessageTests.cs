using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using static SuperChargerMap.Nodes.Tests.Hlr.HlrScene;

namespace SuperChargerMap.Nodes.Tests.Hlr;

public class ShortMessageTests
{
    private static readonly ReadyForSmArg Present = new() { Imsi = HlrScene.Imsi, AlertReason = AlertReason.MsPresent };

    [Test]
    public void A_text_is_routed_to_as_many_nodes_as_the_gateway_takes() => Run(async scene =>
    {
        await scene.Sgsn.RegisterAsync();
        var sgsnOnly = (await scene.RouteTextAsync()).LocationInfoWithLmsi;
        await scene.Vlr.RegisterAsync();
        var both = (await scene.RouteTextAsync()).LocationInfoWithLmsi;
        var one = (await scene.RouteTextAsync(scene.Text with { GprsSupportIndicator = false })).LocationInfoWithLmsi;

        Assert.That(
            sgsnOnly,
            Is.EqualTo(new LocationInfoWithLmsi { NetworkNodeNumber = scene.Sgsn.Number, GprsNodeIndicator = true }));
        Assert.That(one, Is.EqualTo(new LocationInfoWithLmsi { NetworkNodeNumber = scene.Vlr.Msc }));
        Assert.That(both, Is.EqualTo(one with { AdditionalNumber = new() { SgsnNumber = scene.Sgsn.Number } }));
        Assert.That(scene.Gateway.Take<InformServiceCentreArg>(), Is.Empty);
    });

    [Test]
    public void A_text_needs_a_known_number_the_teleservice_and_a_MAP_node() => Run(async scene =>
    {
        await FailsAsync(MapErrors.UnknownSubscriber, scene.RouteTextAsync(scene.Text with { Msisdn = Voicemail }));
        await FailsAsync(
            MapErrors.UnknownSubscriber, scene.ReportAsync(scene.AbsenceReport with { Msisdn = Voicemail }));
        await FailsAsync(
            MapErrors.UnknownSubscriber, scene.Vlr.AskAsync(Operations.ReadyForSm, Present with { Imsi = Stranger }));
        await scene.RegisterOverGsupAsync(Domain.Cs);
        await FailsAsync(MapErrors.FacilityNotSupported, scene.RouteTextAsync());
        await scene.Hlr.SetTeleservicesAsync(HlrScene.Imsi, Teleservice.Telephony);
        await FailsAsync(MapErrors.TeleserviceNotProvisioned, scene.RouteTextAsync());
    });

    [Test]
    public void A_centre_waits_across_a_restart_and_is_alerted_once_when_the_mobile_registers() => Run(async scene =>
    {
        var absent = (AbsentSubscriberSmParam?)await FailsAsync(MapErrors.AbsentSubscriberSm, scene.RouteTextAsync());
        Assert.That(
            (absent!.AbsentSubscriberDiagnosticSm, absent.AdditionalAbsentSubscriberDiagnosticSm), Is.EqualTo((3, 7)));
        Assert.That($"{scene.Gateway.Take<InformServiceCentreArg>().Single().MwStatus}", Is.EqualTo("010100"));

        await scene.RestartAsync();
        await scene.Vlr.RegisterAsync();
        await scene.Sgsn.RegisterAsync();

        Assert.That(
            scene.Gateway.Take<AlertServiceCentreArg>().Single().Msisdn, Is.EqualTo((AddressString)HlrScene.Msisdn));
        Assert.That((await scene.SubscriberAsync()).Waiting, Is.SameAs(WaitingData.None));
    });

    [Test]
    public void An_update_that_skips_the_download_still_alerts() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        await scene.ReportAsync(scene.AbsenceReport);
        scene.Vlr.Take<InsertSubscriberDataArg>();

        await scene.Vlr.RegisterAsync();

        Assert.That(scene.Vlr.Take<InsertSubscriberDataArg>(), Is.Empty);
        Assert.That(scene.Gateway.Take<AlertServiceCentreArg>(), Has.Length.EqualTo(1));
    });

    [Test]
    public void After_a_failure_only_a_priority_text_is_tried_until_the_mobile_is_ready() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        await scene.ReportAsync(scene.AbsenceReport with { AbsentSubscriberDiagnosticSm = 1 });

        await scene.RouteTextAsync(scene.Text with { SmRpPri = true });
        Assert.That(scene.Gateway.Take<InformServiceCentreArg>().Single().AbsentSubscriberDiagnosticSm, Is.EqualTo(1));
        await FailsAsync(MapErrors.AbsentSubscriberSm, scene.RouteTextAsync());

        Assert.That(await AlertsAfterAsync(scene, Present), Is.EqualTo(1));
        Assert.That((await scene.RouteTextAsync()).Imsi, Is.EqualTo(HlrScene.Imsi));
    });

    [Test]
    public void Full_memory_holds_the_alert_until_memory_is_available() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        await scene.ReportAsync(
            scene.AbsenceReport with { SmDeliveryOutcome = SmDeliveryOutcome.MemoryCapacityExceeded });
        await scene.RouteTextAsync();
        Assert.That($"{scene.Gateway.Take<InformServiceCentreArg>().Single().MwStatus}", Is.EqualTo("001000"));

        await scene.Vlr.RegisterAsync();

        Assert.That(await AlertsAfterAsync(scene, Present), Is.Zero);
        Assert.That(
            await AlertsAfterAsync(scene, Present with { AlertReason = AlertReason.MemoryAvailable }), Is.EqualTo(1));
    });

    [Test]
    public void One_centres_success_alerts_the_others() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        await scene.ReportAsync(scene.AbsenceReport);

        await scene.ReportAsync(scene.AbsenceReport with
        {
            ServiceCentreAddress = Voicemail,
            SmDeliveryOutcome = SmDeliveryOutcome.SuccessfulTransfer,
        });
        await scene.Network.SettleAsync();

        Assert.That(scene.Gateway.Take<AlertServiceCentreArg>(), Has.Length.EqualTo(1));
        Assert.That((await scene.SubscriberAsync()).Waiting, Is.SameAs(WaitingData.None));
    });

    [Test]
    public void The_list_of_waiting_centres_is_bounded() => Run(async scene =>
    {
        for (var centre = 0; centre < WaitingData.MostParties; centre++)
        {
            await scene.ReportAsync(
                scene.AbsenceReport with { ServiceCentreAddress = TestNetwork.NumberOf(50 + centre) });
        }

        await FailsAsync(MapErrors.MessageWaitingListFull, scene.ReportAsync(scene.AbsenceReport));
        await scene.ReportAsync(scene.AbsenceReport with { ServiceCentreAddress = TestNetwork.NumberOf(50) });
    });

    [Test]
    public void An_alert_that_was_not_delivered_survives_a_crash() => Run(async scene =>
    {
        await scene.ReportAsync(scene.AbsenceReport);
        scene.Gateway.Disconnect();
        await scene.Vlr.RegisterAsync();

        await scene.RestartAsync();
        await scene.Network.SettleAsync();
        scene.Gateway.Connect();
        await scene.Network.Loop.Delay(TimeSpan.FromSeconds(10));

        Assert.That(scene.Gateway.Take<AlertServiceCentreArg>(), Has.Length.EqualTo(1));
    });

    [TestCase(4, null, true, false)]
    [TestCase(8, null, false, true)]
    [TestCase(1, 8, false, true)]
    [TestCase(4, 8, true, true)]
    [TestCase(6, 4, true, false)]
    [TestCase(1, 6, false, false)]
    public void Clause_5_2_4_2_the_diagnostic_decides_whether_the_mobile_is_purged(
        int first, int? additional, bool cs, bool ps) => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        await scene.Sgsn.RegisterAsync();

        await scene.ReportAsync(scene.AbsenceReport with
        {
            GprsSupportIndicator = true,
            AbsentSubscriberDiagnosticSm = first,
            AdditionalAbsentSubscriberDiagnosticSm = additional,
        });

        var subscriber = await scene.SubscriberAsync();
        Assert.That((subscriber.Cs!.Purged, subscriber.Ps!.Purged), Is.EqualTo((cs, ps)));
    });

    [Test]
    public void A_report_that_an_update_has_overtaken_purges_nothing_and_is_alerted_at_once() => Run(async scene =>
    {
        await scene.Vlr.RegisterAsync();
        await scene.RouteTextAsync();
        await scene.OtherVlr.RegisterAsync();

        await scene.ReportAsync(scene.AbsenceReport with { AbsentSubscriberDiagnosticSm = 4 });
        await scene.Network.SettleAsync();

        Assert.That((await scene.SubscriberAsync()).Cs!.Purged, Is.False);
        Assert.That(scene.Gateway.Take<AlertServiceCentreArg>(), Has.Length.EqualTo(1));
    });

    private static async Task<int> AlertsAfterAsync(HlrScene scene, ReadyForSmArg ready)
    {
        await scene.Vlr.AskAsync(Operations.ReadyForSm, ready);
        await scene.Network.SettleAsync();
        return scene.Gateway.Take<AlertServiceCentreArg>().Length;
    }
}
