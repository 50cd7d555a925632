using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Calls;

public class TerminatingCallTests
{
    [TestCase("")]
    [TestCase("map: { max_version: 2 }")]
    [TestCase("map: { max_version: 1 }")]
    public void A_call_is_answered_and_the_next_finds_the_mobile_busy_until_it_ends(string version) => CallScene.Run(
        async scene =>
        {
            Assert.That(await scene.CallAsync(), Is.True);
            Assert.That(scene.TakeStory(), Is.EqualTo(
                ["99970001 is IMSI 001010000000001, at the roaming number 99900210000.", "99970001 answers."]));

            Assert.That(await scene.CallAsync(), Is.False);
            Assert.That(scene.TakeStory()[^1], Does.StartWith("99970001 is busy"));

            Assert.That(
                (scene.A.Calls.Release(scene.Imsi), scene.A.Calls.Release(scene.Imsi)), Is.EqualTo((true, false)));
            Assert.That(await scene.CallAsync(), Is.True);
        },
        a: version);

    [Test]
    public void A_mobile_that_does_not_answer_the_paging_is_not_reachable_and_not_left_busy() =>
        CallScene.Run(async scene =>
        {
            scene.LoseCoverage();

            Assert.That(await scene.CallAsync(), Is.False);
            Assert.That(
                scene.TakeStory()[^1], Is.EqualTo("99970001 is not reachable: the mobile did not answer the paging."));
            Assert.That(scene.Mobile.At(scene.A.Serving)!.IsBusy, Is.False);
        });

    [TestCase(SupplementaryService.Cfu, "The HLR forwards 99970001 to 99970002 (unconditional).")]
    [TestCase(SupplementaryService.Cfb, "The MSC forwards 99970001 to 99970002: the mobile is in another call.")]
    [TestCase(
        SupplementaryService.Cfnrc, "The MSC forwards 99970001 to 99970002: the mobile did not answer the paging.")]
    public void A_forwarded_call_is_answered_at_the_other_number(SupplementaryService service, string step) =>
        CallScene.Run(async scene =>
        {
            await scene.Other.VisitAsync(scene.B.Serving);
            await scene.ForwardAsync(service, scene.OtherNumber);
            if (service == SupplementaryService.Cfb)
            {
                await scene.CallAsync();
            }

            scene.LoseCoverage();

            Assert.That(await scene.CallAsync(), Is.True);
            Assert.That(scene.TakeStory(), Has.One.EqualTo(step).And.One.EqualTo("99970002 answers."));
        });

    [Test]
    public void Two_subscribers_who_forward_to_each_other_end_in_a_forwarding_violation() =>
        CallScene.Run(async scene =>
        {
            await scene.ForwardAsync(SupplementaryService.Cfu, scene.OtherNumber);
            await scene.Hlr.ChangeAsync(scene.Other.Imsi, subscription => subscription with
            {
                CallForwarding = new() { Cfu = new() { Provisioned = true, Active = true, Number = scene.Number } },
            });

            Assert.That(await scene.CallAsync(), Is.False);
            Assert.That(scene.TakeStory(), Has.Length.EqualTo(6).And.One.EndsWith("forwardingViolation"));
        });

    [Test]
    public void Without_a_trunk_the_gateway_shows_the_route_or_the_cause() => CallScene.Run(async scene =>
    {
        Assert.That(await scene.Gmsc.CallAsync(scene.Number), Is.True);
        Assert.That(await scene.Gmsc.CallAsync(Msisdn.Parse("99979999")), Is.False);

        Assert.That(scene.TakeStory()[1], Does.StartWith("99979999 has no route: unknownSubscriber"));
        Assert.That(scene.Mobile.At(scene.A.Serving)!.IsBusy, Is.False);
    });

    [Test]
    public void Clause_5_5_a_mobile_in_a_call_is_never_evicted() => CallScene.Run(
        async scene =>
        {
            await scene.CallAsync();
            Assert.That((await scene.Other.TryUpdateAsync(scene.A.Serving)).Cause, Is.EqualTo("congestion"));

            scene.A.Calls.Release(scene.Imsi);
            await scene.Other.VisitAsync(scene.A.Serving);
            Assert.That(scene.Mobile.At(scene.A.Serving), Is.Null);
        },
        a: "capacity: 1");

    [Test]
    public void Clause_5_2_3_0_a_cancel_releases_the_call_and_keeps_the_data() => CallScene.Run(async scene =>
    {
        await scene.CallAsync();
        scene.Mobile.Tmsi = null;
        await scene.Mobile.VisitAsync(scene.B.Serving);

        Assert.That(scene.TakeInvokes(), Has.One.EqualTo("hlr>vlr1 cancelLocation"));
        Assert.That(scene.A.Calls.Release(scene.Imsi), Is.False);
        var record = scene.Mobile.At(scene.A.Serving)!;
        Assert.That((record.State, record.Data.Msisdn), Is.EqualTo((VisitorState.Retained, (Msisdn?)scene.Number)));
    });

    [Test]
    public void A_detach_ends_the_call() => CallScene.Run(async scene =>
    {
        await scene.CallAsync();
        scene.A.Serving.Detach(scene.Imsi);
        await scene.Mobile.VisitAsync(scene.A.Serving);

        Assert.That(await scene.CallAsync(), Is.True);
    });
}
