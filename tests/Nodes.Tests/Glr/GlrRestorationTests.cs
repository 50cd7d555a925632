using SuperChargerMap.Cli.Peers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Nodes.Tests.Serving;
using SuperChargerMap.Sigtran.Sccp;
using static SuperChargerMap.Nodes.Tests.Glr.VisitedNetwork;

namespace SuperChargerMap.Nodes.Tests.Glr;

/// <summary>TS 23.119 clause 7.6.</summary>
[Parallelizable(ParallelScope.All)]
public class GlrRestorationTests
{
    [Test]
    public void A_restarted_GLR_resets_its_nodes_and_sends_each_next_update_home([Values] Domain domain) => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A, scene.B);

            scene.Glr = await scene.Network.StartGlrAsync(disk: scene.Disk);
            await scene.Network.SettleAsync();
            Assert.That(scene.Network.Wire.Take(), Has.One.Items.And.One.EndsWith("2 reset"));

            Assert.That((await scene.Mobile.TryUpdateAsync(scene.B, UpdateType.Periodic)).Accepted, Is.True);
            Assert.That(scene.TakeHomeTraffic(), Has.Some.StartsWith("glr>hlr update"));
            Assert.That(await scene.GoesHomeAsync(scene.A), Is.False);
            await scene.AssertCurrentAsync(scene.A);
        },
        domain);

    [Test]
    public void A_GLR_without_a_store_resets_the_nodes_that_it_is_told_of() => Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);

        scene.Glr = await scene.Network.StartGlrAsync("vlrs: [\"9990021\"]");
        await scene.Hlr.SetTeleservicesAsync(scene.Imsi, Teleservice.Telephony);
        await scene.Network.SettleAsync();
        await scene.Mobile.TryUpdateAsync(scene.A, UpdateType.Periodic);

        await scene.AssertCurrentAsync(scene.A);
    });

    [Test]
    public void A_call_restores_a_restarted_VLR([Values] bool glrRestartedToo) => Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A, scene.B);
        var restarted = (await scene.Network.StartVlrAsync(2, home: TestGlr.Code)).Serving;
        if (glrRestartedToo)
        {
            scene.Glr = await scene.Network.StartGlrAsync(disk: scene.Disk);
        }

        var gateway = new Gmsc(
            scene.Network.Attach("gmsc", TestNetwork.Options<NodeOptions>(41), [Subsystem.Msc]), _ => { });
        Assert.That(await gateway.CallAsync(TestHlr.MsisdnOf(scene.Imsi)), Is.True);
        await scene.Network.SettleAsync();

        Assert.That(
            scene.TakeHomeTraffic().Any(line => line.Contains("restoreData", StringComparison.Ordinal)),
            Is.EqualTo(glrRestartedToo));
        Assert.That(scene.AtGlr!.Cs!.ConfirmedInHlr, Is.EqualTo(!glrRestartedToo));
        await scene.AssertCurrentAsync(restarted);
    });

    [Test]
    public void A_restarted_node_gets_the_profile_from_the_cache([Values] Domain domain) => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);
            var restarted = await StartNodeAsync(scene.Network, domain, 1, "", TestGlr.Code);

            Assert.That(await scene.GoesHomeAsync(restarted), Is.False);
            await scene.AssertCurrentAsync(restarted);
        },
        domain);

    [Test]
    public void An_HLRs_reset_touches_only_its_own_roamers([Values(1, 40)] int roamers) => Run(
        async scene =>
        {
            var other = new ScriptedHlr(scene.Network.AddPeer("other", TestGlr.SecondHlrCode, Subsystem.Hlr))
            {
                OwnNumber = TestNetwork.NumberOf(TestGlr.SecondHlrCode),
            };
            var stranger = new TestMobile(Imsi.Parse("001020000000001"));
            await stranger.VisitAsync(scene.A);
            Assert.That(stranger.At(scene.A)!.Copy.Age, Is.Not.Null.And.Not.EqualTo(other.Age));
            var own = Enumerable.Range(2, roamers).Select(serial => new TestMobile(TestMobile.ImsiOf(serial))).ToList();
            foreach (var mobile in own)
            {
                await scene.Hlr.AddAsync(mobile.Imsi);
                await mobile.VisitAsync(scene.A);
            }

            await scene.Hlr.Restoration.ResetAsync();
            await scene.Network.SettleAsync();

            Assert.That(own.Select(mobile => mobile.At(scene.A)!.ConfirmedInHlr), Is.All.False);
            Assert.That(stranger.At(scene.A)!.ConfirmedInHlr, Is.True);
            scene.Network.Wire.Take();
            await stranger.VisitAsync(scene.B);
            await own[0].VisitAsync(scene.B);
            Assert.That(other.Downloads, Is.EqualTo(1));
            Assert.That(scene.TakeHomeTraffic(), Does.Contain("glr>hlr updateGprsLocation"));
        },
        Domain.Ps);

    [Test]
    public void A_reset_at_any_moment_of_a_move_reaches_the_new_node_or_sends_the_update_home()
    {
        foreach (var halves in Enumerable.Range(0, 20))
        {
            Run(async scene =>
            {
                await scene.AfterVisitsToAsync(scene.A);
                var move = scene.Mobile.VisitAsync(scene.B);
                await scene.Network.Loop.Delay(TimeSpan.FromMilliseconds(halves / 2.0));
                await scene.Hlr.Restoration.ResetAsync();
                await move;

                await scene.Mobile.TryUpdateAsync(scene.B, UpdateType.Periodic);
                Assert.That(scene.TakeHomeTraffic(), Does.Contain("glr>hlr updateLocation"));
            });
        }
    }
}
