using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Support;
using static SuperChargerMap.Nodes.Tests.Glr.VisitedNetwork;

namespace SuperChargerMap.Nodes.Tests.Glr;

/// <summary>Location management through a GLR, between our own HLR and our own serving nodes.</summary>
[Parallelizable(ParallelScope.All)]
public class GlrLocationTests
{
    [Test]
    public void The_first_update_goes_home_without_Super_Charger_and_the_age_follows_the_data() => Run(async scene =>
    {
        await scene.Mobile.VisitAsync(scene.A);

        var invokes = scene.Network.Wire.Take().Where(line => !line.EndsWith("result", StringComparison.Ordinal));
        Assert.That(invokes, Is.EqualTo(new[]
        {
            "vlr1>glr updateLocation (sendSubscriberData, inform previous)",
            "glr>hlr updateLocation",
            "hlr>glr insertSubscriberData",
            "glr>vlr1 insertSubscriberData",
            $"glr>vlr1 insertSubscriberData (age {scene.AtGlr!.Age})",
        }));
        var registered = (await scene.Hlr.GetAsync(scene.Imsi)).Cs!.Node;
        Assert.That((registered.Msc, registered.SuperCharged), Is.EqualTo((TestGlr.ImMscNumber, false)));
        Assert.That(scene.Mobile.At(scene.A)!.Hlr, Is.EqualTo(TestGlr.Number));
        await scene.AssertCurrentAsync(scene.A);
    });

    [Test]
    public void Later_updates_stay_in_the_visited_network_in_any_mix_of_nodes(
        [Values] Domain domain,
        [Values("", Conventional)] string hlr,
        [Values("", Conventional)] string glr,
        [Values("", Conventional)] string nodes) => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);

            foreach (var (next, previous) in new[] { (scene.B, scene.A), (scene.A, scene.B) })
            {
                await scene.Mobile.VisitAsync(next);
                Assert.That(scene.TakeHomeTraffic(), Is.Empty);
                Assert.That(previous.Visitors.FindRegistered(scene.Imsi), Is.Null);
                await scene.AssertCurrentAsync(next);
            }
        },
        domain,
        hlr,
        glr,
        nodes,
        nodes);

    [Test]
    public void A_change_reaches_the_serving_node_and_a_retained_copy_is_replaced([Values] Domain domain) => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A, scene.B);

            await scene.Hlr.ChangeAsync(
                scene.Imsi, data => data with { Teleservices = [Teleservice.SmsMt], Apns = ["ims"] });
            await scene.Network.SettleAsync();
            await scene.AssertCurrentAsync(scene.B);
            Assert.That(scene.Mobile.At(scene.B)!.Copy.Age, Is.EqualTo(scene.AtGlr!.Age));

            Assert.That(await scene.GoesHomeAsync(scene.A), Is.False);
            await scene.AssertCurrentAsync(scene.A);
            await scene.Mobile.VisitAsync(scene.B);
            Assert.That(scene.Network.Wire.Take(), Has.None.Contains("insertSubscriberData"));
        },
        domain);

    [Test]
    public void A_change_that_the_node_misses_is_sent_again_also_after_a_restart() => Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.Cut(TestGlr.Code, TestVlr.CodeOf(1));
        await scene.Hlr.ChangeAsync(scene.Imsi, data => data with { Category = 11 });
        await scene.Network.Loop.Delay(TimeSpan.FromSeconds(15));
        Assert.That((await scene.Hlr.GetAsync(scene.Imsi)).IsOwingAMessage, Is.False);

        scene.Network.Links.Filter = null;
        scene.Glr = await scene.Network.StartGlrAsync(disk: scene.Disk);
        await scene.Network.SettleAsync();

        await scene.AssertCurrentAsync(scene.A);
    });

    [Test]
    public void Rule_7_a_change_at_any_moment_of_an_update_is_not_lost([Values] bool isFirst)
    {
        foreach (var halves in Enumerable.Range(0, 30))
        {
            Run(async scene =>
            {
                await scene.AfterVisitsToAsync(isFirst ? [] : [scene.B]);
                var update = scene.Mobile.VisitAsync(scene.A);
                await scene.Network.Loop.Delay(TimeSpan.FromMilliseconds(halves / 2.0));
                await scene.Hlr.SetTeleservicesAsync(scene.Imsi, Teleservice.SmsMt);
                await update;

                await scene.AssertCurrentAsync(scene.A);
            });
        }
    }

    [Test]
    public void A_move_to_another_network_cancels_the_GLR_and_the_return_goes_home([Values] Domain domain) => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);
            var age = scene.AtGlr!.Age;
            scene.Mobile.Tmsi = null;

            await scene.Mobile.VisitAsync(await scene.StartAbroadAsync());
            Assert.That(scene.Glr.Cache.Find(scene.Imsi), Is.Null);
            Assert.That(scene.Mobile.At(scene.A)!.State, Is.EqualTo(VisitorState.Retained));

            Assert.That(await scene.GoesHomeAsync(scene.A), Is.True);
            Assert.That(scene.AtGlr!.Age, Is.Not.EqualTo(age));
            await scene.AssertCurrentAsync(scene.A);
        },
        domain);

    [TestCase("", 1, true)]
    [TestCase("", 2, false)]
    [TestCase("confirm_unknown_origin: true", 2, true)]
    [TestCase("confirm_after: 2m", 2, true)]
    public void After_a_lost_cancel_a_return_goes_home_on_the_evidence_there_is(
        string glr, int vlr, bool goesHome) => Run(
        async scene =>
        {
            await scene.AfterVisitsToAsync(scene.A);
            scene.Cut(TestNetwork.HlrCode, TestGlr.Code);
            scene.Mobile.Tmsi = null;
            await scene.Mobile.VisitAsync(await scene.StartAbroadAsync());
            await scene.Network.Loop.Delay(TimeSpan.FromMinutes(3));
            scene.Network.Links.Filter = null;
            scene.Mobile.Tmsi = null;

            Assert.That(await scene.GoesHomeAsync(vlr == 1 ? scene.A : scene.B), Is.EqualTo(goesHome));
        },
        glr: glr);

    [Test]
    public void A_deleted_subscriber_is_withdrawn_from_the_node_however_long_that_takes() => Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.Cut(TestGlr.Code, TestVlr.CodeOf(1));

        await scene.Hlr.DeleteAsync(scene.Imsi);
        await scene.Network.Loop.Delay(TimeSpan.FromMinutes(5));
        Assert.That(scene.AtGlr, Is.Null);
        scene.Network.Links.Filter = null;
        await scene.Network.Loop.Delay(TimeSpan.FromMinutes(2));

        Assert.That(scene.Mobile.At(scene.A), Is.Null);
        Assert.That(scene.Glr.Cache.Find(scene.Imsi), Is.Null);
        Assert.That((await scene.Mobile.TryUpdateAsync(scene.B)).Cause, Is.EqualTo("unknownSubscriber"));
    });

    [Test]
    public void A_cancel_that_a_full_disk_refuses_still_keeps_the_cache_from_being_used() => Run(async scene =>
    {
        await scene.AfterVisitsToAsync(scene.A);
        scene.Disk.IsFull = true;
        await scene.Mobile.VisitAsync(await scene.StartAbroadAsync());
        await scene.Network.Loop.Delay(TimeSpan.FromMinutes(1));
        scene.Disk.IsFull = false;

        Assert.That(await scene.GoesHomeAsync(scene.B), Is.True);
        await scene.AssertCurrentAsync(scene.B);
    });

    [TestCase("camel_phases: [1, 2]")]
    [TestCase("unsupported_teleservices: [sms-mo]")]
    [TestCase("zones: [{ code: 2, areas: [001-01-2] }]")]
    public void A_move_to_or_from_a_node_that_can_do_less_goes_home(string b) => Run(
        async scene =>
        {
            await scene.Hlr.ChangeAsync(scene.Imsi, data => data with
            {
                ZoneCodes = [1],
                MCsi = new()
                {
                    GsmScf = TestNetwork.NumberOf(45),
                    ServiceKey = 1,
                    Events = [MobilityEvent.MsImsiDetach],
                },
            });
            await scene.AfterVisitsToAsync(scene.A);

            await scene.Mobile.TryUpdateAsync(scene.B);
            await scene.Network.SettleAsync();
            Assert.That(scene.TakeHomeTraffic(), Has.Some.StartsWith("glr>hlr updateLocation"));
            await scene.AssertCurrentAsync(scene.B);
            Assert.That((await scene.Hlr.GetAsync(scene.Imsi)).Cs!.AreaRestricted, Is.EqualTo(b[0] == 'z'));

            Assert.That(await scene.GoesHomeAsync(scene.A), Is.True);
            await scene.AssertCurrentAsync(scene.A);
            Assert.That((await scene.Hlr.GetAsync(scene.Imsi)).Cs!.AreaRestricted, Is.False);
        },
        a: "zones: [{ code: 1, areas: [001-01-1] }]",
        b: b[0] == 'z' ? b : $"{b}\nzones: [{{ code: 1, areas: [001-01-2] }}]");

    [Test]
    public void A_full_cache_drops_the_oldest_profile_and_tells_both_sides() => Run(
        async scene =>
        {
            TestMobile[] others = [new(TestMobile.ImsiOf(2)), new(TestMobile.ImsiOf(3))];
            await scene.Hlr.AddAsync(others[0].Imsi);
            await scene.Hlr.AddAsync(others[1].Imsi);
            await others[0].VisitAsync(scene.A);
            await scene.Mobile.VisitAsync(scene.A);
            await others[0].VisitAsync(scene.B);

            await others[1].VisitAsync(scene.A);

            Assert.That(
                scene.Glr.Cache.Stays.Keys.Select(key => key.Imsi), Is.EquivalentTo(others.Select(each => each.Imsi)));
            Assert.That(scene.A.Visitors.FindRegistered(scene.Imsi), Is.Null);
            Assert.That((await scene.Hlr.GetAsync(scene.Imsi)).Cs!.Purged, Is.True);
        },
        glr: "capacity: 2");

    [Test]
    public void The_domains_are_kept_apart() => Run(async scene =>
    {
        var sgsn = await StartNodeAsync(scene.Network, Domain.Ps, 1, "", TestGlr.Code);
        await scene.AfterVisitsToAsync(scene.A);
        await new TestMobile(scene.Imsi).VisitAsync(sgsn);
        Assert.That(scene.TakeHomeTraffic(), Does.Contain("glr>hlr updateGprsLocation"));

        await scene.Mobile.VisitAsync(await scene.StartAbroadAsync());

        Assert.That((scene.AtGlr!.Cs, scene.AtGlr.Ps!.Node), Is.EqualTo((default(object), sgsn.Context.Number)));
        Assert.That(sgsn.Visitors.FindRegistered(scene.Imsi), Is.Not.Null);
    });

    [Test]
    public async Task An_older_HLR_or_VLR_brings_both_legs_to_its_version(
        [Values(1, 2)] int version, [Values] bool atHome)
    {
        var older = $"map: {{ max_version: {version} }}";
        var network = Run(
            async scene =>
            {
                await scene.AfterVisitsToAsync(scene.A);
                await scene.Hlr.SetTeleservicesAsync(scene.Imsi, Teleservice.Telephony);
                await scene.Network.SettleAsync();
                await scene.Mobile.VisitAsync(scene.B);

                Assert.That(scene.AtGlr!.Cs!.Node, Is.EqualTo(scene.B.Context.Number));
                Assert.That(scene.Mobile.At(scene.B)!.Data.Teleservices, Is.EqualTo(new[] { "telephony" }));
            },
            hlr: atHome ? older : "",
            a: atHome ? "" : older,
            b: atHome ? "" : older);

        using var folder = new TemporaryFolder();
        Assert.That(await Tshark.ComplaintsAsync(network.Wire.WriteCapture(folder["older.pcap"])), Is.Empty);
    }
}
