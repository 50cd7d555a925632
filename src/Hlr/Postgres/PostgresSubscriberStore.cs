using Microsoft.Extensions.Logging;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>
/// The subscriber base of several front ends. It keeps no subscriber in memory: each answer comes from a statement
/// that began after the question was asked, so none is stale.
/// </summary>
internal sealed partial class PostgresSubscriberStore : ISubscriberStore
{
    private readonly Database database;
    private readonly ILogger log;
    private readonly DatabaseHealth health;
    private readonly SubscriberTable table;
    private readonly PostgresNotices notices;
    private readonly Batches<Imsi, StoredRow?> byImsi;
    private readonly Batches<Msisdn, StoredRow?> byMsisdn;
    private readonly Batches<Change, Revision<Subscriber>> changes;

    public PostgresSubscriberStore(EventLoop loop, string connectionString, ILoggerFactory logs)
    {
        database = new Database(connectionString);
        log = logs.CreateLogger("Store");
        health = new DatabaseHealth(database, loop, log);
        table = new SubscriberTable(database, health);
        notices = new PostgresNotices(database, health, loop);
        byImsi = new(loop, requests => AnswerAsync(requests, table.ReadAsync));
        byMsisdn = new(loop, requests => AnswerAsync(requests, table.ReadAsync));
        changes = new(loop, new GroupCommit(table).RunAsync);
    }

    public string? Trouble => health.Trouble;

    public INoticeChannel Notices => notices;

    public async Task OpenAsync()
    {
        await Schema.PrepareAsync(database);
        await notices.StartAsync();
        if ((await DurabilityAsync()).Contains("fsync=off", StringComparison.Ordinal))
        {
            LogNoSync(log, database.Name);
        }
    }

    /// <summary>The settings on which a commit's durability rests, read back from a connection that writes.</summary>
    public Task<string> DurabilityAsync() => health.ReadAsync(async () =>
    {
        await using var command = database.Command("""
            SELECT format(
                'fsync=%s, synchronous_commit=%s', current_setting('fsync'), current_setting('synchronous_commit'))
            """);
        return (string)(await command.ExecuteScalarAsync())!;
    });

    public async ValueTask<Subscriber?> FindAsync(Imsi imsi) => table.Decode(await byImsi.AskAsync(imsi)).Subscriber;

    public async ValueTask<Subscriber?> FindAsync(Msisdn msisdn) =>
        table.Decode(await byMsisdn.AskAsync(msisdn)).Subscriber;

    public ValueTask<Revision<Subscriber>> UpdateAsync(Imsi imsi, Func<Subscriber?, Subscriber?> change) =>
        changes.AskAsync(new Change(imsi, change));

    public ValueTask<IReadOnlyList<Subscriber>> ListAsync(string imsiPrefix, Imsi? after, int limit) =>
        new(table.ListAsync(imsiPrefix, after, limit));

    public async ValueTask<int> CountAsync() => (int)await table.CountAsync();

    public IAsyncEnumerable<IReadOnlyList<Subscriber>> ScanPendingAsync() => table.ScanAsync(pendingOnly: true);

    public IAsyncEnumerable<IReadOnlyList<Subscriber>> ScanAllAsync() => table.ScanAsync(pendingOnly: false);

    public async ValueTask DisposeAsync()
    {
        health.Stop();
        await Task.WhenAll(byImsi.CloseAsync(), byMsisdn.CloseAsync(), changes.CloseAsync());
        await notices.DisposeAsync();
        await database.DisposeAsync();
    }

    private static async Task AnswerAsync<TKey>(
        List<Request<TKey, StoredRow?>> requests, Func<IEnumerable<TKey>, Task<Dictionary<string, StoredRow>>> read)
    {
        var rows = await read(requests.Select(request => request.Question));
        requests.ForEach(request => request.SetResult(rows.GetValueOrDefault($"{request.Question}")));
    }

    [LoggerMessage(
        LogLevel.Warning, "{Database} runs with fsync=off, so a loss of power there loses acknowledged writes")]
    private static partial void LogNoSync(ILogger log, string database);
}
