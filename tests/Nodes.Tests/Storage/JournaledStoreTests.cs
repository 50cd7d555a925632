using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Storage;

public class JournaledStoreTests
{
    [Test]
    public async Task A_flipped_bit_in_a_record_is_refused_by_name()
    {
        using var folder = new TemporaryFolder();
        await UseAsync(
            folder, async store => await store.UpdateAsync(TestMobile.First, _ => SubscriberStoreTests.Complete));
        var bytes = await File.ReadAllBytesAsync(folder["hlr.db"]);
        bytes[bytes.AsSpan().IndexOf("MSC-1"u8)] ^= 1;
        await File.WriteAllBytesAsync(folder["hlr.db"], bytes);

        var refusal = Assert.Throws<StartupException>(
            () => JournaledSubscriberStore.Open(new SimulatedEventLoop(), folder.Path));

        Assert.That(refusal.Message, Does.Contain(folder["hlr.db"]).And.Contain("damaged").And.Contain("backup"));
    }

    [Test]
    public void Changes_that_come_together_share_one_sync_and_wait_for_it() => Simulate(async (loop, disk, store) =>
    {
        var writes = Enumerable.Range(1, 100).Select(serial => AddAsync(store, serial)).ToList();
        var unchanged = store.UpdateAsync(TestMobile.First, stored => stored).AsTask();
        await loop.Delay(disk.SyncTime / 2);
        Assert.That(writes.Append(unchanged), Has.None.Property("IsCompleted").True);

        await Task.WhenAll(writes);
        Assert.That(disk.Syncs, Is.EqualTo(1));
    });

    [Test]
    public void A_full_disk_refuses_changes_undoes_them_and_recovers_by_itself() => Simulate(
        async (loop, disk, store) =>
        {
            await AddAsync(store, 1);
            disk.IsFull = true;
            var deletion = store.UpdateAsync(TestMobile.First, _ => null).AsTask();
            await loop.Delay(disk.SyncTime / 2);
            var takeover = AddAsync(store, 2, TestHlr.MsisdnOf(TestMobile.First));
            await loop.Delay(TimeSpan.FromSeconds(5));

            var failures = new[] { deletion, takeover }.Select(write => write.Exception?.InnerException);
            Assert.That(failures, Is.All.TypeOf<StoreException>());
            var owner = await store.FindAsync(TestHlr.MsisdnOf(TestMobile.First));
            Assert.That(owner?.Imsi, Is.EqualTo(TestMobile.First));
            Assert.That((await store.CountAsync(), store.Trouble), Is.EqualTo((1, "the disk is full")));

            disk.IsFull = false;
            await loop.Delay(TimeSpan.FromSeconds(2));
            Assert.That(store.Trouble, Is.Null);
        });

    [Test]
    public void The_journal_stays_small_and_a_crash_at_any_sync_loses_nothing() => Simulate(async (loop, disk, store) =>
    {
        const int Subscribers = 2000;
        const int PerSync = 1000;
        var random = new Random(1);
        await Task.WhenAll(Enumerable.Range(1, Subscribers).Select(serial => AddAsync(store, serial)));
        var sizes = new List<long>();
        for (var round = 0; round < 60; round++)
        {
            await Task.WhenAll(Enumerable.Range(0, PerSync).Select(_ => store
                .UpdateAsync(
                    TestMobile.ImsiOf(random.Next(1, Subscribers)), stored => stored! with { Sqn = stored.Sqn + 1 })
                .AsTask()));
            sizes.Add(disk.Size);
            var recovered = new JournaledSubscriberStore(loop, disk.Copy().Open());
            Assert.That(store.Records.Where(subscriber => subscriber != recovered.Find(subscriber.Imsi)), Is.Empty);
        }

        Assert.That(sizes[^1], Is.LessThan(sizes.Max() / 2));
    });

    [Test]
    public void Old_pages_go_a_few_at_a_time_and_a_crash_in_between_loses_nothing() => Simulate(
        async (loop, disk, store) =>
        {
            for (var serial = 1; serial <= 300; serial++)
            {
                await AddAsync(store, serial);
                await store.UpdateAsync(TestMobile.ImsiOf((serial + 1) / 2), stored => serial % 7 == 0 ? null : stored);
            }

            await Task.WhenAll(Enumerable.Range(0, 50_000).Select(_ =>
                store.UpdateAsync(TestMobile.First, stored => stored! with { Sqn = stored.Sqn + 1 }).AsTask()));

            // The next write finds the journal worth compacting.
            await AddAsync(store, 301);
            var sizes = new HashSet<long>();
            for (var sync = 0; sync < 20; sync++)
            {
                await loop.Delay(disk.SyncTime);
                sizes.Add(disk.Size);
                var recovered = new JournaledSubscriberStore(loop, disk.Copy().Open());
                Assert.That(recovered.Records, Is.EquivalentTo(store.Records));
            }

            Assert.That(sizes, Has.Count.GreaterThan(4));
            Assert.That(disk.Size, Is.LessThan(sizes.Max() / 10));
        });

    [Test]
    public void Records_are_found_and_listed_after_any_mix_of_changes() => Simulate(async (_, _, store) =>
    {
        var (random, expected) = (new Random(1), new Dictionary<Imsi, Subscriber>());
        for (var step = 0; step < 5000; step++)
        {
            var imsi = TestMobile.ImsiOf(random.Next(1, 2 + (step / 2)));
            Assert.That(store.Find(imsi), Is.EqualTo(expected.GetValueOrDefault(imsi)));
            expected[imsi] = new Subscriber(imsi) { Subscription = Subscription.Default, Sqn = step };
            if (random.Next(5) == 0)
            {
                // A packed row has no room for this.
                expected[imsi] = expected[imsi] with { BackupTime = 1 };
            }

            if (random.Next(5) == 0)
            {
                expected.Remove(imsi);
            }

            await store.UpdateAsync(imsi, _ => expected.GetValueOrDefault(imsi));
        }

        Assert.That(store.Records, Is.EquivalentTo(expected.Values));
    });

    [Test]
    public void A_scan_gives_the_subscribers_of_the_moment_when_it_began() => Simulate(async (_, _, store) =>
    {
        await Task.WhenAll(Enumerable.Range(1, 3).Select(serial => AddAsync(store, serial)));
        var before = store.Records.ToList();

        var scan = store.ScanAllAsync();
        await store.UpdateAsync(TestMobile.ImsiOf(1), _ => null);
        await store.UpdateAsync(TestMobile.ImsiOf(2), stored => stored! with { Sqn = 32 });
        await AddAsync(store, 4);

        Assert.That(await scan.SelectMany(some => some).ToListAsync(), Is.EquivalentTo(before));
    });

    private static void Simulate(Func<EventLoop, MemoryDisk, JournaledSubscriberStore, Task> story)
    {
        var loop = new SimulatedEventLoop();
        var disk = new MemoryDisk(loop);
        loop.Run(() => story(loop, disk, new JournaledSubscriberStore(loop, disk.Open())));
    }

    private static async Task AddAsync(JournaledSubscriberStore store, int serial, Msisdn? msisdn = null)
    {
        var imsi = TestMobile.ImsiOf(serial);
        await store.UpdateAsync(imsi, _ => new Subscriber(imsi)
        {
            Msisdn = msisdn ?? TestHlr.MsisdnOf(imsi),
            Subscription = Subscription.Default,
        });
    }

    private static async Task UseAsync(TemporaryFolder folder, Func<JournaledSubscriberStore, Task> use)
    {
        using var loop = new ThreadEventLoop(fault => throw fault);
        await loop.InvokeAsync(async () =>
        {
            await using var store = JournaledSubscriberStore.Open(loop, folder.Path);
            await use(store);
        });
    }
}
