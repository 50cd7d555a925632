using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Serving;

/// <summary>TS 23.116 clauses 5.2.4 and 5.4 to 5.6.</summary>
[TestFixture(Domain.Cs)]
[TestFixture(Domain.Ps)]
public class DatabaseManagementTests(Domain domain)
{
    [Test]
    public void Clause_5_5_3_those_that_left_go_first_then_the_detached_then_the_oldest() =>
        Scene.Run(domain, "capacity: 4", async lab =>
        {
            await lab.ArriveAsync(1, 2, 3, 4);
            lab.Node.Detach(TestMobile.ImsiOf(3));
            await lab.CancelAsync(mobile: 4);
            await lab.UpdateAsync(UpdateType.Periodic, mobile: 1);

            await lab.ArriveAsync(5);
            Assert.That(lab.Held(), Is.EqualTo([1, 2, 3, 5]));
            await lab.ArriveAsync(6);
            Assert.That(lab.Held(), Is.EqualTo([1, 2, 5, 6]));
            await lab.ArriveAsync(7);
            Assert.That(lab.Held(), Is.EqualTo([1, 5, 6, 7]));
        });

    [Test]
    public void Clause_5_5_a_busy_mobile_is_never_evicted() => Scene.Run(domain, "capacity: 1", async lab =>
    {
        await lab.ArriveAsync(1);
        var (first, second) = (lab.Node.Visitors.MarkBusy(lab.Visitor), lab.Node.Visitors.MarkBusy(lab.Visitor));
        first.Dispose();
        first.Dispose();

        Assert.That((await lab.UpdateAsync(mobile: 2)).Cause, Is.EqualTo("congestion"));
        Assert.That(lab.Hlr.Downloads, Is.EqualTo(1));

        second.Dispose();
        await lab.ArriveAsync(2);
        Assert.That(lab.Held(), Is.EqualTo([2]));
    });

    [Test]
    public void Clause_5_5_2_the_audit_makes_room_for_the_growth_that_it_measured() =>
        Scene.Run(domain, "capacity: 10\naudit_period: 10m", async lab =>
        {
            await lab.ArriveAsync(1, 2, 3, 4, 5);
            foreach (var mobile in Enumerable.Range(1, 5))
            {
                await lab.CancelAsync(mobile: mobile);
            }

            await lab.WaitAsync(10);
            Assert.That(lab.Held(), Has.Length.EqualTo(5));

            await lab.ArriveAsync(6, 7, 8, 9);
            await lab.WaitAsync(10);
            Assert.That(lab.Held(), Is.EqualTo([4, 5, 6, 7, 8, 9]));

            await lab.WaitAsync(30);
            Assert.That(lab.Held(), Has.Length.EqualTo(6));
        });

    [Test]
    public void Clause_5_2_4_only_a_conventional_HLR_is_sent_purgeMS([Values] bool conventional) =>
        Scene.Run(domain, "capacity: 1", async lab =>
        {
            lab.Hlr.Age = conventional ? null : lab.Hlr.Age;

            await lab.ArriveAsync(1, 2);

            Assert.That(
                lab.Hlr.Take<PurgeMsArg>().Select(purge => purge.Imsi),
                Is.EqualTo(conventional ? [Scene.Imsi] : Array.Empty<Imsi>()));
        });

    [Test]
    public void Clause_5_4_a_long_detached_mobile_is_purged_and_its_TMSI_freed([Values] bool conventional) =>
        Scene.Run(domain, "purge_after: 10m", async lab =>
        {
            lab.Hlr.Age = conventional ? null : lab.Hlr.Age;
            var tmsi = (await lab.UpdateAsync()).Tmsi!.Value;
            lab.Node.Detach(Scene.Imsi);
            await lab.WaitAsync(9);
            Assert.That(lab.Node.Visitors.Find(tmsi), Is.Not.Null);

            await lab.WaitAsync(2);

            Assert.That(lab.Node.Visitors.Find(tmsi), Is.Null);
            Assert.That(
                lab.Node.Visitors.Find(Scene.Imsi)?.State, Is.EqualTo(conventional ? null : VisitorState.Retained));
            Assert.That(lab.Hlr.Take<PurgeMsArg>(), Has.Count.EqualTo(conventional ? 1 : 0));
            Assert.That(lab.Node.Database.CheckReasonInServingNetworkEntity(Scene.Imsi), Is.EqualTo(Absence.Evicted));
        });

    [Test]
    public void Clause_5_2_4_1_eviction_is_told_from_a_restart_when_both_have_happened() =>
        Scene.Run(domain, "capacity: 2", async lab =>
        {
            await lab.ArriveAsync(1);
            await lab.RestartAsync("capacity: 2");
            await lab.ArriveAsync(2, 3, 4, 2);
            await lab.CancelAsync(mobile: 2);

            var reasons = Enumerable.Range(1, 3).Select(TestMobile.ImsiOf)
                .Select(lab.Node.Database.CheckReasonInServingNetworkEntity);
            Assert.That(reasons, Is.EqualTo([Absence.LostInRestart, Absence.Left, Absence.Evicted]));
        });

    [Test]
    public void Clause_5_6_a_TEMSI_replaces_the_retained_one() => Scene.Run(domain, "", async lab =>
    {
        await lab.UpdateAsync(request => request with { Temsi = new Tmsi(1) });
        await lab.CancelAsync();
        Assert.That(lab.Visitor.Temsi, Is.EqualTo(new Tmsi(1)));

        await lab.UpdateAsync(request => request with { Temsi = new Tmsi(2) });

        Assert.That((lab.Visitor.Temsi, lab.Hlr.Downloads), Is.EqualTo((new Tmsi(2), 1)));
    });

    [Test]
    public void The_memory_of_evictions_is_bounded_and_keeps_the_newest()
    {
        var memory = new EvictionMemory(size: 10);

        Enumerable.Range(1, 95).Select(TestMobile.ImsiOf).ToList().ForEach(memory.Add);

        Assert.That(memory.All, Is.EquivalentTo(Enumerable.Range(81, 15).Select(TestMobile.ImsiOf)));
    }

    [Test]
    public void A_retained_record_takes_under_400_bytes() => Scene.Run(domain, "", async lab =>
    {
        const int Records = 1000;
        await lab.ArriveAsync();
        var (encoded, imsis) =
            (lab.Visitor.Data.Encoded, Enumerable.Range(2, Records).Select(TestMobile.ImsiOf).ToArray());
        var before = GC.GetAllocatedBytesForCurrentThread();

        // This counts the tables that the index has outgrown too. The data is an object of 24 bytes around an array.
        Array.ForEach(imsis, imsi => lab.Node.Visitors.Add(imsi, lab.Visitor.Copy));
        var each = ((GC.GetAllocatedBytesForCurrentThread() - before) / Records) + 24 + 24 + encoded.Length;

        Assert.That(each, Is.LessThan(400));
    });
}
