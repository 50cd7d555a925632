using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Gtp;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Sgsn;

internal sealed class PduNotificationTests
{
    private const string Report = "ggsn>hlr failureReport";

    [Test]
    public void A_packet_makes_the_mobile_activate_a_context() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);

        Assert.That(await DeliverAsync(scene), Is.EqualTo(PacketOutcome.Delivered));

        Assert.That(scene.Wire.Take(), Is.EqualTo(
        [
            "ggsn>hlr sendRoutingInfoForGprs",
            "hlr>ggsn sendRoutingInfoForGprs result",
            "ggsn>sgsn1 PDU Notification Request",
            "sgsn1>ggsn PDU Notification Response",
            "sgsn1>ggsn Create PDP Context Request (internet)",
            "ggsn>sgsn1 Create PDP Context Response (10.45.0.1)",
        ]));
        Assert.That(await DeliverAsync(scene), Is.EqualTo(PacketOutcome.Delivered));
        Assert.That(scene.Wire.Take(), Is.Empty);
    });

    [TestCase(true)]
    [TestCase(false)]
    public void Clause_5_2_4_without_a_record_the_imsi_is_not_known(bool evicted) => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        if (evicted)
        {
            scene.A.Serving.Database.Evict(scene.Mobile.At(scene.A.Serving)!);
        }
        else
        {
            await scene.Network.StartSgsnAsync(1);
        }

        await AssertDeliveredAfterAsync(
            scene, "sgsn1>ggsn PDU Notification Response (ImsiNotKnown)", () => scene.UpdateAsync(scene.B));
    });

    [Test]
    public void A_detached_mobile_gets_the_packet_after_its_attach() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.A.Serving.Detach(scene.Imsi);

        await AssertDeliveredAfterAsync(
            scene,
            "sgsn1>ggsn PDU Notification Response (MsIsGprsDetached)",
            () => scene.UpdateAsync(scene.A, UpdateType.Attach));
    });

    [Test]
    public void Unanswered_paging_is_rejected_and_the_next_contact_brings_the_packet() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.A.Serving.Paging.SetCoverage(scene.Mobile.At(scene.A.Serving)!, inCoverage: false);

        await AssertDeliveredAfterAsync(
            scene,
            "sgsn1>ggsn PDU Notification Reject Request (MsDidNotRespond)",
            () => scene.UpdateAsync(scene.A, UpdateType.Periodic));
    });

    [Test]
    public void An_overdue_mobile_is_not_paged() => TwoSgsns.Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);
            await scene.WaitAsync(3601);

            await AssertDeliveredAfterAsync(
                scene,
                "sgsn1>ggsn PDU Notification Response (MsIsNotGprsResponding)",
                () => scene.UpdateAsync(scene.A, UpdateType.Periodic));
        },
        a: "periodic_update: 1h");

    [Test]
    public void An_apn_that_is_not_subscribed_is_refused_without_a_report() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);

        Assert.That(await DeliverAsync(scene, "ims"), Is.EqualTo(PacketOutcome.Failed));

        Assert.That(scene.Wire.Take().TakeLast(2), Is.EqualTo(
        [
            "sgsn1>ggsn PDU Notification Reject Request (MsRefusesActivation)",
            "ggsn>sgsn1 PDU Notification Reject Response",
        ]));
    });

    [Test]
    public void A_mobile_that_never_attached_is_waited_for_and_an_unknown_one_is_not() => TwoSgsns.Run(async scene =>
    {
        Assert.That(await scene.Ggsn.DeliverAsync(TestMobile.ImsiOf(9), "internet"), Is.EqualTo(PacketOutcome.Failed));
        Assert.That(await DeliverAsync(scene), Is.EqualTo(PacketOutcome.Waiting));

        await scene.UpdateAsync(scene.A, UpdateType.Attach);

        Assert.That(await scene.Ggsn.RetryWhenPresentAsync(), Is.EqualTo(PacketOutcome.Delivered));
    });

    [Test]
    public void The_mobile_of_a_front_end_is_not_played() => TwoSgsns.Run(async scene =>
    {
        await scene.A.Serving.LocationUpdating.RunForFrontEndAsync(scene.Imsi);

        Assert.That(await DeliverAsync(scene), Is.EqualTo(PacketOutcome.Failed));
        Assert.That(scene.Wire.Take()[^1], Is.EqualTo("sgsn1>ggsn PDU Notification Response (ServiceNotSupported)"));
        Assert.That((await scene.ActivateAsync(scene.A)).Cause, Is.EqualTo("notAttached"));
    });

    [Test]
    public void A_silent_sgsn_is_reported() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.Lose(GtpMessageType.PduNotificationRequest);

        Assert.That(await DeliverAsync(scene), Is.EqualTo(PacketOutcome.Waiting));
        Assert.That(scene.Wire.Take(), Does.Contain(Report));
    });

    private static async Task<PacketOutcome> DeliverAsync(TwoSgsns scene, string apn = "internet")
    {
        var outcome = await scene.Ggsn.DeliverAsync(scene.Imsi, apn);
        await scene.Network.SettleAsync();
        return outcome;
    }

    private static async Task AssertDeliveredAfterAsync(TwoSgsns scene, string refusal, Func<Task> comeBack)
    {
        Assert.That(await DeliverAsync(scene), Is.EqualTo(PacketOutcome.Waiting));
        Assert.That(scene.Wire.Take(), Does.Contain(refusal).And.Contain(Report));

        var retry = scene.Ggsn.RetryWhenPresentAsync();
        await comeBack();

        Assert.That(await retry, Is.EqualTo(PacketOutcome.Delivered));
        Assert.That(scene.Wire.Take(), Has.One.EqualTo("hlr>ggsn noteMsPresentForGprs"));
    }
}
