using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Serving;

/// <summary>Restoration (TS 23.007): a restart of the HLR, and of the node with its retained data on disk.</summary>
[TestFixture(Domain.Cs)]
[TestFixture(Domain.Ps)]
public class RestartTests(Domain domain)
{
    [TestCase(1, null, true)]
    [TestCase(2, null, false)]
    [TestCase(2, "001010", true)]
    [TestCase(1, "001019", false)]
    public void A_reset_makes_the_next_contact_update_the_HLR(int hlr, string? prefix, bool concerned) =>
        Scene.Run(domain, "", async lab =>
        {
            await lab.ArriveAsync();
            await lab.ResetAsync(TestNetwork.NumberOf(hlr), prefix is null ? null : [Imsi.Parse(prefix)]);
            lab.Network.Wire.Take();

            await lab.UpdateAsync(UpdateType.Periodic);
            await lab.UpdateAsync(UpdateType.Periodic);

            Assert.That(lab.Network.Wire.Take(), Has.Count.EqualTo(concerned ? 2 : 0));
        });

    [Test]
    public void Data_survives_a_shutdown_as_unconfirmed_records() => WithDisk("capacity: 2", async (lab, disk) =>
    {
        await lab.ArriveAsync(2, 3);
        await lab.UpdateAsync(request => request with { Temsi = new Tmsi(0) });
        var copy = lab.Visitor.Copy;
        await lab.Node.StopAsync();

        await lab.RestartAsync("capacity: 2", disk);

        Assert.That(
            (lab.Visitor.State, lab.Visitor.Copy, lab.Visitor.Temsi),
            Is.EqualTo((VisitorState.Retained, copy, new Tmsi(0))));
        Assert.That((Reason(lab, 1), Reason(lab, 2)), Is.EqualTo((Absence.LostInRestart, Absence.Evicted)));
        lab.Network.Wire.Take();
        await lab.UpdateAsync(UpdateType.Periodic);
        Assert.That(lab.Network.Wire.Take(), Has.Count.EqualTo(2).And.Some.Contains("stored age 01"));
    });

    [Test]
    public void After_a_crash_a_mobile_that_may_have_returned_does_not_count_as_evicted() =>
        WithDisk("capacity: 1", async (lab, disk) =>
        {
            await lab.ArriveAsync(1, 2);
            await lab.Node.StopAsync();
            await lab.RestartAsync("capacity: 1", disk);
            await lab.ArriveAsync(1);

            await lab.RestartAsync("capacity: 1", disk);

            Assert.That(Reason(lab, 1), Is.EqualTo(Absence.LostInRestart));
        });

    [Test]
    public void A_crash_leaves_the_last_save_with_its_own_age() => WithDisk("", async (lab, disk) =>
    {
        await lab.ArriveAsync(1);
        var saved = lab.Visitor.Copy;
        await lab.WaitAsync(6);
        (lab.Hlr.Age, lab.Hlr.Subscription) = (AgeIndicator.Parse("02"), new() { Teleservices = [Teleservice.SmsMt] });
        await lab.ArriveAsync(1, 2);

        await lab.RestartAsync("", disk);
        Assert.That((lab.Node.Visitors.Count, lab.Visitor.Copy), Is.EqualTo((1, saved)));

        await lab.UpdateAsync(UpdateType.Periodic);
        Assert.That(lab.Visitor.Data.Teleservices, Is.EqualTo(["sms-mt"]));
    });

    [TestCase("camel_phases: [1, 2]", 0)]
    [TestCase("super_charger: false", 0)]
    [TestCase("unsupported_teleservices: [sms-mo]", 0)]
    [TestCase("authenticate: true", 2)]
    public void Rule_8_saved_data_is_discarded_when_the_node_s_abilities_change(string settings, int kept) =>
        WithDisk("", async (lab, disk) =>
        {
            await lab.ArriveAsync(1, 2);
            await lab.Node.StopAsync();

            await lab.RestartAsync(settings, disk);
            Assert.That(lab.Node.Visitors.Count, Is.EqualTo(kept));
            await lab.RestartAsync("", disk);
            Assert.That(lab.Node.Visitors.Count, Is.EqualTo(kept));
        });

    [Test]
    public void Saves_replace_each_other_and_outlast_a_full_disk() => WithDisk("", async (lab, disk) =>
    {
        await lab.ArriveAsync();
        foreach (var serial in Enumerable.Range(100, 9000))
        {
            lab.Node.Visitors.Add(TestMobile.ImsiOf(serial), lab.Visitor.Copy);
        }

        await lab.WaitAsync(6);
        var (size, syncs) = (disk.Size, disk.Syncs);
        await lab.WaitAsync(10);
        Assert.That(disk.Syncs, Is.EqualTo(syncs), "nothing has changed");

        await lab.CancelAsync(CancellationType.SubscriptionWithdraw);
        disk.IsFull = true;
        await lab.WaitAsync(5);
        disk.IsFull = false;
        await lab.WaitAsync(5);
        Assert.That(disk.Size, Is.LessThan(size));

        await lab.RestartAsync("capacity: 5000", disk);
        Assert.That((lab.Node.Visitors.Count, lab.Visitor is null), Is.EqualTo((5000, true)));
    });

    private static Absence Reason(Scene lab, int mobile) =>
        lab.Node.Database.CheckReasonInServingNetworkEntity(TestMobile.ImsiOf(mobile));

    private void WithDisk(string settings, Func<Scene, MemoryDisk, Task> story) => Scene.Run(domain, "", async lab =>
    {
        var disk = new MemoryDisk(lab.Network.Loop);
        await lab.RestartAsync(settings, disk);
        await story(lab, disk);
    });
}
