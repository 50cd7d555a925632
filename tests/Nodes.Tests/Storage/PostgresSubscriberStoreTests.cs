using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Hlr.Postgres;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Storage;

/// <summary>The tests of every store, and those of a store that is shared and can be lost.</summary>
internal sealed class PostgresSubscriberStoreTests : SubscriberStoreTests
{
    private PostgresServer server = null!;
    private string database = "";

    /// <summary>The server's defaults are ones that the store must override.</summary>
    [OneTimeSetUp]
    public async Task StartServerAsync() => server = await PostgresServer.CreateAsync(
        FreePorts.Take(), "synchronous_commit = off", "default_transaction_isolation = serializable");

    [OneTimeTearDown]
    public async Task StopServerAsync() => await server.DisposeAsync();

    [SetUp]
    public async Task AddDatabaseAsync() => database = await server.AddDatabaseAsync();

    [Test]
    public Task Commits_wait_for_the_disk() => RunAsync(async store => Assert.That(
        await ((PostgresSubscriberStore)store).DurabilityAsync(), Is.EqualTo("fsync=on, synchronous_commit=on")));

    [Test]
    public Task Front_ends_that_start_together_and_change_the_same_rows_lose_nothing() => RunAsync(async () =>
    {
        var stores = await Task.WhenAll(OpenAsync(), OpenAsync(), OpenAsync());
        var imsis = Enumerable.Range(1, 20).Select(TestMobile.ImsiOf).ToList();

        var drawn = await Task.WhenAll(
            from store in stores from imsi in imsis select DrawAsync(store, imsi, times: 30));

        Assert.That(drawn.SelectMany(some => some).Distinct().Count(), Is.EqualTo(3 * 20 * 30));
        Assert.That((await stores[0].ListAsync("", null, 99)).Select(each => each.Sqn), Is.All.EqualTo(90));
        Assert.That(await stores[1].CountAsync(), Is.EqualTo(20));
        await Task.WhenAll(stores.Select(store => store.DisposeAsync().AsTask()));

        static async Task<List<(Imsi, long)>> DrawAsync(ISubscriberStore store, Imsi imsi, int times)
        {
            var (numbers, fresh) = (new List<(Imsi, long)>(), Complete with { Imsi = imsi, Msisdn = null });
            while (numbers.Count < times)
            {
                var (_, after) = await store.UpdateAsync(imsi, stored => fresh with { Sqn = (stored?.Sqn ?? 0) + 1 });
                numbers.Add((imsi, after!.Sqn));
            }

            return numbers;
        }
    });

    [Test]
    public Task What_one_front_end_has_acknowledged_the_other_reads_at_once() => RunAsync(one => UseAsync(async other =>
    {
        for (var sqn = 1; sqn <= 100; sqn++)
        {
            await one.UpdateAsync(First, _ => Complete with { Sqn = sqn });
            Assert.That((await other.FindAsync(First))!.Sqn, Is.EqualTo(sqn));
            Assert.That((await other.FindAsync(Complete.Msisdn!.Value))!.Sqn, Is.EqualTo(sqn));
        }
    }));

    [Test]
    public Task Of_two_front_ends_that_give_out_one_MSISDN_one_is_refused() => RunAsync(one => UseAsync(async other =>
    {
        var failures = await Task.WhenAll(
            FailureOfAsync(AddAsync(one, First, Complete.Msisdn)),
            FailureOfAsync(AddAsync(other, Second, Complete.Msisdn)));

        Assert.That(failures, Has.One.Null.And.One.TypeOf<MsisdnTakenException>());
    }));

    [Test]
    public Task A_lost_database_is_trouble_until_it_is_back_and_notices_flow_again() => RunAsync(async store =>
    {
        var (restored, heard) = (new TaskCompletionSource(), new TaskCompletionSource<byte[]>());
        store.Notices!.Restored += () => restored.TrySetResult();
        store.Notices.Received += notice => heard.TrySetResult(notice.ToArray());
        await AddAsync(store, First);

        await server.CrashAsync();
        var failures = await Task.WhenAll(
            FailureOfAsync(AddAsync(store, Second)), FailureOfAsync(store.FindAsync(First).AsTask()));
        var trouble = store.Trouble;
        await server.StartAsync();

        Assert.That(failures, Is.All.TypeOf<StoreException>());
        Assert.That(trouble, Does.Contain($"PostgreSQL 127.0.0.1:{server.Port}/{database}"));
        await Eventually.TrueAsync(
            "the store", () => Task.FromResult(restored.Task.IsCompleted && store.Trouble is null));
        store.Notices.Send([1, 2, 3]);
        Assert.That(await heard.Task.WaitAsync(TimeSpan.FromMinutes(2)), Is.EqualTo(new byte[] { 1, 2, 3 }));
        Assert.That((await store.ListAsync("", null, 9)).Select(each => each.Imsi), Is.EqualTo([First]));
    });

    [Test]
    public Task A_change_whose_commit_fails_is_not_acknowledged() => RunAsync(async store =>
    {
        await server.QueryAsync(database, """
            CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
            CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON scmap_subscribers INITIALLY DEFERRED
                FOR EACH ROW EXECUTE FUNCTION refuse()
            """);

        var failure = (StoreException?)await FailureOfAsync(AddAsync(store, First));

        Assert.That((failure?.IsInDoubt, await store.CountAsync()), Is.EqualTo(((bool?)false, 0)));
        Assert.That(failure!.Message, Does.Contain("disk_full"));
    });

    [Test]
    public Task A_damaged_row_is_refused_by_name_and_is_not_overwritten() => RunAsync(async store =>
    {
        await Task.WhenAll(AddAsync(store, First), AddAsync(store, Second));
        await server.QueryAsync(database, $"UPDATE scmap_subscribers SET record = '\\x0102' WHERE imsi = '{First}'");

        var failures = await Task.WhenAll(
            FailureOfAsync(AddAsync(store, First)), FailureOfAsync(AddAsync(store, Second)));

        Assert.That(failures[0]?.Message, Does.Contain($"{First}").And.Contain("damaged"));
        Assert.That(failures[1], Is.Null);
        Assert.That(await server.QueryAsync(database, "SELECT record FROM scmap_subscribers"), Does.Contain("\\x0102"));
    });

    [TestCase("UPDATE scmap_store SET version = 99", "schema version 99")]
    [TestCase("DELETE FROM scmap_store", "damaged")]
    [TestCase("DROP TABLE scmap_subscribers", "\"scmap_subscribers\" does not exist")]
    [TestCase("DROP TABLE scmap_store", "\"scmap_subscribers\" already exists")]
    public Task A_database_that_cannot_be_used_is_refused_by_name(string sql, string cause) => RunAsync(async () =>
    {
        await UseAsync(store => AddAsync(store, First));
        await server.QueryAsync(database, sql);

        var failure = await FailureOfAsync(OpenAsync());

        Assert.That(failure?.Message, Does.Contain($"127.0.0.1:{server.Port}/{database}").And.Contain(cause));
    });

    [Test]
    public Task A_front_end_that_starts_during_a_load_is_refused_and_leaves_the_load_alone() => RunAsync(async () =>
    {
        await using var target = new Database(server.Url(database));
        Exception? refusal = null;
        var load = new BulkLoad(target) { Committing = async () => refusal = await FailureOfAsync(OpenAsync()) };

        Assert.That(await load.FillAsync([Complete]), Is.EqualTo(1));
        Assert.That(refusal?.Message, Does.Contain("are being loaded"));
    });

    [Test]
    public Task A_first_host_that_is_silent_is_asked_only_at_the_start() => RunAsync(async () =>
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        await using var store = await OpenAsync(server.Url(database).Replace("@", $"@{silent.LocalEndpoint},"));

        await AddAsync(store, First);

        using var first = await silent.AcceptSocketAsync();
        Assert.That((silent.Pending(), await store.CountAsync()), Is.EqualTo((false, 1)));
    });

    [Test]
    public Task A_wrong_password_is_named_as_the_cause_and_not_shown() => RunAsync(async () =>
    {
        var settings = $"Host=127.0.0.1;Port={server.Port};Database={database};Username=scmap;Password=hunter2";

        var failure = await FailureOfAsync(OpenAsync(settings));

        Assert.That(failure?.Message, Does.Contain("password authentication failed").And.Not.Contain("hunter2"));
    });

    protected override Task<ISubscriberStore> OpenAsync() => OpenAsync(server.Url(database));

    private async Task<ISubscriberStore> OpenAsync(string connectionString)
    {
        var store = new PostgresSubscriberStore(Loop, connectionString, NullLoggerFactory.Instance);
        try
        {
            await store.OpenAsync();
            return store;
        }
        catch (StoreException)
        {
            await store.DisposeAsync();
            throw;
        }
    }
}
