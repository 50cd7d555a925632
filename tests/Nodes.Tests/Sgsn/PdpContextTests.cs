using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sgsn.Sessions;

namespace SuperChargerMap.Nodes.Tests.Sgsn;

internal sealed class PdpContextTests
{
    [Test]
    public void A_context_is_created_and_deleted_at_the_ggsn() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);

        var outcome = await scene.ActivateAsync(scene.A, "Internet");
        Assert.That(outcome.Context, Is.EqualTo(new PdpContextView(5, "internet", "10.45.0.1", "127.0.0.39")));
        Assert.That(await scene.A.Sessions.DeactivateAsync(scene.Imsi, 6), Is.False);
        Assert.That(await scene.A.Sessions.DeactivateAsync(scene.Imsi, 5), Is.True);

        Assert.That(scene.Wire.Take(), Is.EqualTo(
        [
            "sgsn1>ggsn Create PDP Context Request (internet)",
            "ggsn>sgsn1 Create PDP Context Response (10.45.0.1)",
            "sgsn1>ggsn Delete PDP Context Request",
            "ggsn>sgsn1 Delete PDP Context Response",
        ]));
        Assert.That(scene.Mobile.At(scene.A.Serving)!.IsBusy, Is.False);
    });

    [TestCase("ims", "internet", null, "serviceOptionNotSubscribed")]
    [TestCase(null, "*", null, "serviceOptionNotSubscribed")]
    [TestCase("ims", "*", null, null)]
    [TestCase(null, "internet", OperatorBarring.AllPacket, "operatorDeterminedBarring")]
    [TestCase(null, "internet", OperatorBarring.RoamerHomeAccessPoints, null)]
    public void The_subscription_decides(string? apn, string subscribed, OperatorBarring? barring, string? cause) =>
        TwoSgsns.Run(async scene =>
        {
            await scene.Hlr.ChangeAsync(scene.Imsi, subscription =>
                subscription with { Apns = [subscribed], OperatorBarring = barring is { } one ? [one] : [] });
            await scene.AfterVisitsToAsync(scene.A);

            Assert.That((await scene.ActivateAsync(scene.A, apn)).Cause, Is.EqualTo(cause));
            Assert.That(scene.Contexts(), Is.EqualTo(cause is null ? (1, 0, 1) : (0, 0, 0)));
        });

    [Test]
    public void A_roamer_is_barred_from_its_home_access_points() => TwoSgsns.Run(async scene =>
    {
        var roamer = new TestMobile(Imsi.Parse("001020000000002"));
        await scene.Hlr.AddAsync(
            roamer.Imsi, new() { Apns = ["internet"], OperatorBarring = [OperatorBarring.RoamerHomeAccessPoints] });
        await roamer.VisitAsync(scene.A.Serving);

        var outcome = await scene.A.Sessions.Activation.RunAsync(roamer.Imsi, null);

        Assert.That(outcome.Cause, Is.EqualTo("operatorDeterminedBarring"));
    });

    [Test]
    public void Retained_data_allows_no_context() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A, scene.B);

        Assert.That((await scene.ActivateAsync(scene.A)).Cause, Is.EqualTo("notAttached"));
    });

    [Test]
    public void A_silent_ggsn_leaves_nothing_behind() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.Lose(GtpMessageType.CreatePdpContextRequest);

        Assert.That((await scene.ActivateAsync(scene.A)).Cause, Is.EqualTo("networkFailure"));
        Assert.That((scene.Contexts(), scene.Mobile.At(scene.A.Serving)!.IsBusy), Is.EqualTo(((0, 0, 0), false)));
    });

    [Test]
    public void A_mobile_has_eleven_contexts_at_most_and_all_follow_it() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);

        var outcomes = await Task.WhenAll(Enumerable.Range(0, 12).Select(_ => scene.ActivateAsync(scene.A)));
        await scene.UpdateAsync(scene.B);

        Assert.That(outcomes[..11].Select(outcome => outcome.Context!.Nsapi), Is.EqualTo(Enumerable.Range(5, 11)));
        Assert.That(outcomes[11].Cause, Is.EqualTo("noResourcesAvailable"));
        Assert.That(scene.Contexts(), Is.EqualTo((0, 11, 11)));
    });

    [Test]
    public void A_detach_during_the_activation_deletes_the_new_context() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);

        var activation = scene.ActivateAsync(scene.A);
        scene.A.Serving.Detach(scene.Imsi);
        Assert.That((await activation).Cause, Is.EqualTo("deactivated"));
        await scene.Network.SettleAsync();

        Assert.That(scene.Contexts(), Is.EqualTo((0, 0, 0)));
    });

    [Test]
    public void Clause_4_1_3_a_context_is_updated_before_the_hlr_is() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterActivationAsync();

        await scene.UpdateAsync(scene.B);

        Assert.That(scene.Wire.Take().Take(6), Is.EqualTo(
        [
            "sgsn2>sgsn1 SGSN Context Request",
            "sgsn1>sgsn2 SGSN Context Response (1 PDP context)",
            "sgsn2>sgsn1 SGSN Context Acknowledge",
            "sgsn2>ggsn Update PDP Context Request",
            "ggsn>sgsn2 Update PDP Context Response",
            "sgsn2>hlr updateGprsLocation (sendSubscriberData)",
        ]));
        Assert.That(scene.Contexts(), Is.EqualTo((0, 1, 1)));
        Assert.That($"{scene.Ggsn.Tunnels.All.Single().Sgsn}", Is.EqualTo("127.0.0.32"));
        Assert.That(scene.Mobile.At(scene.B.Serving)!.IsBusy, Is.True);
    });

    [Test]
    public void A_cancel_that_overtakes_the_acknowledge_deletes_no_transferred_context() => TwoSgsns.Run(
        async scene =>
        {
            await scene.AfterActivationAsync();
            scene.Lose(GtpMessageType.SgsnContextAcknowledge, 1);

            await scene.UpdateAsync(scene.B);
            Assert.That(scene.StateAt(scene.A), Is.Null);
            await scene.WaitAsync(5);

            Assert.That(scene.Contexts(), Is.EqualTo((0, 1, 1)));
        },
        a: TwoVlrs.Conventional);

    [Test]
    public void A_context_survives_a_return_to_an_sgsn_that_never_heard_it_leave() => TwoSgsns.Run(async scene =>
    {
        await scene.AfterActivationAsync();
        scene.Lose(GtpMessageType.SgsnContextAcknowledge, 3);
        await scene.UpdateAsync(scene.B);
        await scene.WaitAsync(5);
        Assert.That(scene.Contexts(), Is.EqualTo((1, 1, 1)));

        await scene.UpdateAsync(scene.A);

        Assert.That(scene.Contexts(), Is.EqualTo((1, 0, 1)));
    });

    [TestCase(GtpMessageType.SgsnContextRequest)]
    [TestCase(GtpMessageType.SgsnContextResponse)]
    [TestCase(GtpMessageType.UpdatePdpContextResponse)]
    public void A_context_that_cannot_follow_is_deleted_and_the_update_succeeds(GtpMessageType lost) =>
        TwoSgsns.Run(async scene =>
        {
            await scene.AfterActivationAsync();
            scene.Lose(lost);

            Assert.That((await scene.UpdateAsync(scene.B)).Accepted, Is.True);
            await scene.WaitAsync(5);

            Assert.That(scene.Contexts(), Is.EqualTo((0, 0, 0)));
        });

    [Test]
    public void A_move_that_the_hlr_refuses_deletes_the_context() => TwoSgsns.Run(async scene =>
    {
        await scene.Hlr.ChangeAsync(scene.Imsi, subscription => subscription with { AllowedNodes = ["9990031"] });
        await scene.AfterActivationAsync();

        Assert.That((await scene.UpdateAsync(scene.B)).Cause, Is.EqualTo("roamingNotAllowed"));
        Assert.That(scene.Contexts(), Is.EqualTo((0, 0, 0)));
    });

    [TestCase("detach")]
    [TestCase("attach here")]
    [TestCase("attach elsewhere")]
    [TestCase("deletion")]
    [TestCase("barring")]
    [TestCase("GGSN")]
    [TestCase("implicit detach")]
    public void A_context_ends_everywhere_with(string cause) => TwoSgsns.Run(
        async scene =>
        {
            await scene.AfterActivationAsync();
            await scene.UpdateAsync(scene.A, area: 1);
            Assert.That(scene.Contexts(), Is.EqualTo((1, 0, 1)));

            await (cause switch
            {
                "detach" => Task.FromResult(scene.A.Serving.Detach(scene.Imsi)),
                "attach here" => scene.UpdateAsync(scene.A, UpdateType.Attach),
                "attach elsewhere" => scene.UpdateAsync(scene.B, UpdateType.Attach),
                "deletion" => scene.Hlr.DeleteAsync(scene.Imsi),
                "barring" => scene.Hlr.ChangeAsync(
                    scene.Imsi, old => old with { OperatorBarring = [OperatorBarring.AllPacket] }),
                "GGSN" => scene.Ggsn.Tunnels.DeleteAllAsync(),
                _ => scene.WaitAsync(3600),
            });
            await scene.Network.SettleAsync();

            Assert.That(scene.Contexts(), Is.EqualTo((0, 0, 0)));
        },
        a: "implicit_detach: 1h");

    [TestCase("")]
    [TestCase(TwoVlrs.Conventional)]
    public void Withdrawing_an_apn_ends_only_its_context(string hlr) => TwoSgsns.Run(
        async scene =>
        {
            await scene.Hlr.ChangeAsync(scene.Imsi, subscription => subscription with { Apns = ["internet", "ims"] });
            await scene.AfterActivationAsync();
            await scene.ActivateAsync(scene.A, "ims");

            await scene.Hlr.ChangeAsync(scene.Imsi, subscription => subscription with { Apns = ["ims"] });
            await scene.WaitAsync(2);

            Assert.That(scene.Ggsn.Tunnels.All.Select(context => context.Apn), Is.EqualTo(["ims"]));
            Assert.That(scene.Contexts(), Is.EqualTo((1, 0, 1)));
        },
        hlr);

    [Test]
    public void Clause_5_5_a_mobile_with_a_context_is_never_evicted() => TwoSgsns.Run(
        async scene =>
        {
            var other = new TestMobile(TestMobile.ImsiOf(2));
            await scene.Hlr.AddAsync(other.Imsi);
            await scene.AfterActivationAsync();

            Assert.That((await other.TryUpdateAsync(scene.A.Serving)).Cause, Is.EqualTo("congestion"));
            await scene.A.Sessions.DeactivateAsync(scene.Imsi, 5);

            Assert.That((await other.TryUpdateAsync(scene.A.Serving)).Accepted, Is.True);
            Assert.That(scene.StateAt(scene.A), Is.Null);
        },
        a: "capacity: 1");
}
