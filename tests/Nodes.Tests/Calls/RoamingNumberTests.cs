using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Vlr;
using SuperChargerMap.Vlr.Calls;

namespace SuperChargerMap.Nodes.Tests.Calls;

public class RoamingNumberTests
{
    private const string TwoNumbers = "roaming_numbers: { first: \"9995500\", count: 2, hold: 10s }";

    [Test]
    public void Without_configuration_the_numbers_extend_the_nodes_own() => CallScene.Run(async scene =>
    {
        Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("99900210000"));
        Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("99900210001"));
    });

    [Test]
    public void A_full_pool_gets_its_numbers_back_by_use_and_by_timer() => CallScene.Run(
        async scene =>
        {
            Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("9995500"));
            Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("9995501"));
            Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("noRoamingNumberAvailable"));

            Assert.That((await scene.DeliverAsync(Msisdn.Parse("9995501")))?.Outcome, Is.EqualTo(Disposition.Answered));
            Assert.That(await scene.DeliverAsync(Msisdn.Parse("9995501")), Is.Null);
            Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("9995501"));

            await scene.Network.Loop.Delay(TimeSpan.FromSeconds(11));
            Assert.That(await scene.DeliverAsync(Msisdn.Parse("9995500")), Is.Null);
            Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("9995500"));
        },
        a: TwoNumbers);

    [TestCase("{ count: 0 }", "roaming_numbers.count")]
    [TestCase("{ first: \"9998\", count: 3 }", "runs out of digits")]
    [TestCase("{ hold: 0s }", "roaming_numbers.hold")]
    public void A_pool_that_cannot_work_is_refused_by_name(string pool, string complaint) => Assert.That(
        () => TestNetwork.Options<VlrOptions>(
            21,
            "home_networks: [{ imsi: \"00101\", title: \"99901\" }]",
            "areas: [001-01-1]",
            $"roaming_numbers: {pool}"),
        Throws.TypeOf<StartupException>().With.Message.Contains(complaint));

    [Test]
    public void A_detached_mobile_is_absent() => CallScene.Run(async scene =>
    {
        scene.A.Serving.Detach(scene.Imsi);

        Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("absentSubscriber (imsiDetach)"));
    });

    [Test]
    public void A_mobile_outside_its_zones_is_absent() => CallScene.Run(
        async scene =>
        {
            await scene.ChangeAsync(subscription => subscription with { ZoneCodes = [7] });

            Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("absentSubscriber (restrictedArea)"));
        },
        a: "zones: [{ code: 7, areas: [001-01-11] }]");

    [Test]
    public void Retained_data_gets_no_number_and_is_not_restored() => CallScene.Run(async scene =>
    {
        await scene.Mobile.VisitAsync(scene.B.Serving);
        scene.TakeInvokes();

        Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("absentSubscriber (imsiDetach)"));
        await scene.Network.SettleAsync();
        Assert.That(scene.TakeInvokes(), Has.None.Contains("restoreData"));
    });

    [Test]
    public void Clause_5_2_4_1_an_evicted_record_is_purgedMS_and_the_HLR_asks_no_more() => CallScene.Run(
        async scene =>
        {
            await scene.Other.VisitAsync(scene.A.Serving);
            scene.TakeInvokes();

            Assert.That(await scene.CallAsync(), Is.False);
            Assert.That(
                scene.Network.Wire.Take(),
                Has.One.Contains("vlr1>hlr provideRoamingNumber error (absentSubscriber, purgedMS)"));
            Assert.That(await scene.CallAsync(), Is.False);
            Assert.That(scene.TakeInvokes(), Has.None.Contains("provideRoamingNumber"));
            Assert.That(scene.TakeStory(), Has.Length.EqualTo(2).And.All.EndsWith("absentSubscriber (imsiDetach)"));
        },
        a: "capacity: 1");

    [Test]
    public void Clause_5_2_4_1_a_record_lost_in_a_restart_is_restored_and_its_call_answered() =>
        CallScene.Run(async scene =>
        {
            scene.A = await scene.Network.StartVlrAsync(1);

            Assert.That(await scene.CallAsync(), Is.True);
            await scene.Network.SettleAsync();
            Assert.That(scene.TakeInvokes().Where(line => line.StartsWith("vlr1", StringComparison.Ordinal)),
                Is.EqualTo(["vlr1>hlr restoreData", "vlr1>hlr updateLocation"]));
            Assert.That(scene.Mobile.At(scene.A.Serving)!.Data.Msisdn, Is.EqualTo(scene.Number));
        });

    [Test]
    public void Clause_5_2_4_1_after_a_restart_and_an_eviction_each_subscriber_gets_its_own_reason() =>
        CallScene.Run(async scene =>
        {
            scene.A = await scene.Network.StartVlrAsync(1);
            await scene.Other.VisitAsync(scene.A.Serving);
            scene.A.Serving.Database.Evict(scene.Other.At(scene.A.Serving)!);

            Assert.That(await scene.RoamingNumberAsync(scene.Other.Imsi), Is.EqualTo("absentSubscriber (purgedMs)"));
            Assert.That(await scene.RoamingNumberAsync(), Is.EqualTo("99900210000"));
            await scene.Network.SettleAsync();
            Assert.That(scene.TakeInvokes(), Has.One.EqualTo("vlr1>hlr restoreData"));
        });

    [Test]
    public void A_call_whose_restoration_fails_is_not_reachable() => CallScene.Run(async scene =>
    {
        var number = await scene.RoamingNumberAsync(TestMobile.ImsiOf(99));

        Assert.That((await scene.DeliverAsync(Msisdn.Parse(number)))?.Outcome, Is.EqualTo(Disposition.NotReachable));
        Assert.That(scene.TakeInvokes(), Has.One.EqualTo("vlr1>hlr restoreData"));
    });

    [TestCase("", "facilityNotSupported")]
    [TestCase("mt_roaming_forwarding: true", "absentSubscriber (imsiDetach)")]
    public void A_forwarding_VLR_cannot_make_this_one_restore_a_record(string settings, string answer) => CallScene.Run(
        async scene => Assert.That(
            await scene.RoamingNumberAsync(scene.Other.Imsi, forwarded: true), Is.EqualTo(answer)),
        a: settings);
}
