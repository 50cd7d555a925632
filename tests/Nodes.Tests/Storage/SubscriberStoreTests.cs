using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Nodes.Tests.Storage;

/// <summary>What every kind of subscriber store must do. Each test gets an empty one.</summary>
internal abstract class SubscriberStoreTests
{
    private static readonly DataParts SomeParts =
        Subscription.Default.DataFor(Domain.Cs, null).Differences(SubscriberData.Empty);

    private static readonly ServingNode Sgsn = new()
    {
        Domain = Domain.Ps,
        Number = NodeNumber.Parse("9990031"),
        GsnAddress = [4, 127, 0, 0, 1],
        SuperCharged = true,
        Abilities = NodeAbilities.All,
        Via = int.MaxValue,
    };

    public static Subscriber Complete { get; } = new(TestMobile.First)
    {
        Msisdn = Msisdn.Parse("99970001"),
        Subscription = new Subscription
        {
            Teleservices = [],
            Apns = ["internet", "*"],
            CwActive = false,
            ZoneCodes = [3],
            OperatorBarring = [OperatorBarring.Roaming],
        },
        Keys = new SimKeys(AuthenticationAlgorithm.Comp128v1, Octets.FromHex("000102030405060708090a0b0c0d0e0f")),
        Sqn = 0xFFFF_FFFF_FFE0,
        CsAge = AgeIndicator.Parse("010203040506"),
        PsAge = AgeIndicator.Parse("000000000007"),
        Cs = new Registration(new ServingNode { Domain = Domain.Cs, GsupName = "MSC-1" })
        {
            Serial = ushort.MaxValue,
            Unconfirmed = SomeParts,
            AgeWithheld = true,
            Purged = true,
        },
        Ps = new Registration(Sgsn) { Withdrawn = true, RecordLost = true, AreaRestricted = true },
        Claims = [new Claim(Sgsn, Holder: long.MaxValue, Beat: long.MinValue, SomeParts)],
        Waiting = new WaitingData { Mnrf = true, MscReason = 0, Parties = [new(NodeNumber.Parse("9990041"))] },
    };

    protected static Imsi First => TestMobile.First;

    protected static Imsi Second => TestMobile.ImsiOf(2);

    protected EventLoop Loop { get; private set; } = null!;

    [Test]
    public Task Every_field_survives_a_restart() => RunAsync(async () =>
    {
        await UseAsync(async store => await store.UpdateAsync(First, _ => Complete));
        await UseAsync(async store => await store.UpdateAsync(First, stored => stored! with { Sqn = 64 }));

        await UseAsync(async store =>
            Assert.That(await store.FindAsync(Complete.Msisdn!.Value), Is.EqualTo(Complete with { Sqn = 64 })));
    });

    [Test]
    public Task A_change_gives_the_record_before_and_after_and_a_deletion_frees_everything() => RunAsync(async store =>
    {
        var created = await store.UpdateAsync(First, _ => Complete);
        var deleted = await store.UpdateAsync(First, _ => null);

        Assert.That(created, Is.EqualTo(new Revision<Subscriber>(null, Complete)));
        Assert.That(deleted, Is.EqualTo(new Revision<Subscriber>(Complete, null)));
        Assert.That(await store.FindAsync(First) ?? await store.FindAsync(Complete.Msisdn!.Value), Is.Null);
        Assert.That(await store.CountAsync(), Is.Zero);
    });

    [Test]
    public Task Changes_that_come_together_apply_in_order_and_a_refusal_fails_only_itself() => RunAsync(async store =>
    {
        var added = AddAsync(store, First);
        var steps = Enumerable.Range(0, 2500).Select(step => store
            .UpdateAsync(First, stored => step == 7 ? throw new FormatException() : stored! with { Sqn = step + 1 })
            .AsTask()).ToList();
        await added;

        Assert.That(await FailureOfAsync(steps[7]), Is.TypeOf<FormatException>());
        Assert.That(((await steps[8]).Before!.Sqn, (await steps[^1]).Before!.Sqn), Is.EqualTo((7L, 2499L)));
        Assert.That((await store.FindAsync(First))!.Sqn, Is.EqualTo(2500));
    });

    [Test]
    public Task A_taken_MSISDN_is_refused_with_its_owner_and_spares_the_changes_beside_it() => RunAsync(async store =>
    {
        await AddAsync(store, First);
        var number = TestHlr.MsisdnOf(First);

        var adds = Enumerable.Range(2, 20)
            .Select(serial => AddAsync(store, TestMobile.ImsiOf(serial), serial == 9 ? number : null)).ToList();
        var failures = await Task.WhenAll(adds.Select(FailureOfAsync));

        var refusal = (MsisdnTakenException)failures.Single(failure => failure is not null)!;
        Assert.That((refusal.Msisdn, refusal.Owner, failures[7]), Is.EqualTo((number, First, (Exception?)refusal)));
        Assert.That(await store.CountAsync(), Is.EqualTo(20));
    });

    [Test]
    public Task An_MSISDN_passes_to_another_subscriber_within_one_commit() => RunAsync(async store =>
    {
        await Task.WhenAll(AddAsync(store, First), AddAsync(store, Second));
        var number = TestHlr.MsisdnOf(Second);

        await Task.WhenAll(
            store.UpdateAsync(Second, stored => stored! with { Msisdn = null }).AsTask(),
            store.UpdateAsync(First, stored => stored! with { Msisdn = number }).AsTask());

        Assert.That((await store.FindAsync(number))?.Imsi, Is.EqualTo(First));
        Assert.That(await store.FindAsync(TestHlr.MsisdnOf(First)), Is.Null);
    });

    [Test]
    public Task A_record_that_only_awaits_its_cancel_is_no_subscriber() => RunAsync(async store =>
    {
        await store.UpdateAsync(First, _ => Complete);
        await store.UpdateAsync(First, stored => stored! with { Deleted = true });
        await AddAsync(store, Second, Complete.Msisdn);

        Assert.That((await store.FindAsync(First))?.Deleted, Is.True);
        Assert.That((await store.ListAsync("", null, 10)).Select(each => each.Imsi), Is.EqualTo([Second]));
        Assert.That(await store.CountAsync(), Is.EqualTo(1));
    });

    [TestCase("", null, 9, "001010 0010100 001010000000002 00101999 001020 999999")]
    [TestCase("00101", "0010100", 9, "001010000000002 00101999")]
    [TestCase("00101", "000000", 2, "001010 0010100")]
    [TestCase("9", null, 9, "999999")]
    [TestCase("5", null, 9, "")]
    public Task A_page_is_in_the_order_of_the_digits(string prefix, string? after, int limit, string expected) =>
        RunAsync(async store =>
        {
            string[] imsis = ["999999", "00101999", "001010", "001020", "001010000000002", "0010100"];
            await Task.WhenAll(imsis.Select(imsi => AddAsync(store, Imsi.Parse(imsi))));

            var page = await store.ListAsync(prefix, after is null ? null : Imsi.Parse(after), limit);

            Assert.That(string.Join(' ', page.Select(each => each.Imsi)), Is.EqualTo(expected));
        });

    [Test]
    public Task A_scan_gives_the_records_of_one_moment_or_only_the_pending_ones() => RunAsync(async store =>
    {
        await Task.WhenAll(Enumerable.Range(1, 4500).Select(serial => AddAsync(store, TestMobile.ImsiOf(serial))));
        await store.UpdateAsync(First, _ => Complete);
        await store.UpdateAsync(Second, stored => stored! with { BackupTime = 1 });

        var pending = await store.ScanPendingAsync().SelectMany(some => some).Select(each => each.Imsi).ToListAsync();
        var scanned = new HashSet<Imsi>();
        await foreach (var some in store.ScanAllAsync())
        {
            scanned.UnionWith(some.Select(each => each.Imsi));
            await store.UpdateAsync(TestMobile.ImsiOf(4500), _ => null);
        }

        Assert.That(pending, Is.EquivalentTo([First, Second]));
        Assert.That(scanned, Has.Count.EqualTo(4500));
    });

    [Test]
    public Task Closing_completes_the_changes_under_way_and_refuses_later_ones() => RunAsync(async () =>
    {
        var store = await OpenAsync();
        var early = AddAsync(store, First);
        await store.DisposeAsync();

        await early;
        Assert.That(await FailureOfAsync(AddAsync(store, Second)), Is.TypeOf<StoreException>());
        await UseAsync(async again => Assert.That(await again.CountAsync(), Is.EqualTo(1)));
    });

    protected static async Task AddAsync(ISubscriberStore store, Imsi imsi, Msisdn? msisdn = null) =>
        await store.UpdateAsync(imsi, _ => new Subscriber(imsi)
        {
            Msisdn = msisdn ?? TestHlr.MsisdnOf(imsi),
            Subscription = Subscription.Default,
        });

    protected static async Task<Exception?> FailureOfAsync(Task task) =>
        (await Task.WhenAny(task)).Exception?.InnerException;

    /// <summary>Opens this test's store, or opens it again.</summary>
    protected abstract Task<ISubscriberStore> OpenAsync();

    protected async Task RunAsync(Func<Task> story)
    {
        var fault = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var loop = new ThreadEventLoop(escaped => fault.TrySetException(escaped));
        Loop = loop;
        await await Task.WhenAny(fault.Task, loop.InvokeAsync(story));
    }

    protected Task RunAsync(Func<ISubscriberStore, Task> story) => RunAsync(() => UseAsync(story));

    protected async Task UseAsync(Func<ISubscriberStore, Task> use)
    {
        await using var store = await OpenAsync();
        await use(store);
    }
}
