using SuperChargerMap.Hlr.Postgres;
using SuperChargerMap.Hlr.Subscribers;

namespace SuperChargerMap.Cli.Bench.Servers;

/// <summary>A store in an SQL schema of its own, so that whatever else the database holds is left alone.</summary>
internal sealed class ScratchSchema : IAsyncDisposable
{
    private readonly string name = $"scmap_bench_{Random.Shared.Next():x8}";
    private readonly Database database;
    private bool exists;

    public ScratchSchema(string connectionString)
    {
        var settings = ConnectionSettings.Parse(connectionString);
        settings.SearchPath = name;
        ConnectionString = settings.ConnectionString;
        database = new Database(ConnectionString);
    }

    public string ConnectionString { get; }

    public async Task FillAsync(IEnumerable<Subscriber> subscribers)
    {
        await AskAsync($"CREATE SCHEMA {name}");
        exists = true;
        await new BulkLoad(database).FillAsync(subscribers);

        // Otherwise the first run would pay for what the load has left to do.
        await AskAsync("VACUUM scmap_subscribers");
    }

    /// <summary>The bytes of the table with its indexes.</summary>
    public async Task<long> SizeAsync() =>
        (long)(await AskAsync("SELECT pg_total_relation_size('scmap_subscribers')"))!;

    /// <summary>The bytes that the whole server has written to its log.</summary>
    public async Task<long> LoggedAsync() => (long)(await AskAsync("SELECT (pg_current_wal_lsn() - '0/0')::bigint"))!;

    public async Task<string> DescribeAsync() => (string)(await AskAsync("""
        SELECT format(
            'PostgreSQL %s with shared_buffers=%s, max_wal_size=%s, fsync=%s, synchronous_commit=%s',
            split_part(current_setting('server_version'), ' ', 1), current_setting('shared_buffers'),
            current_setting('max_wal_size'), current_setting('fsync'), current_setting('synchronous_commit'))
        """))!;

    public async ValueTask DisposeAsync()
    {
        await using (database)
        {
            await (exists ? AskAsync($"DROP SCHEMA {name} CASCADE") : Task.CompletedTask);
        }
    }

    private Task<object?> AskAsync(string sql) => database.TryAsync("use", async () =>
    {
        await using var command = database.Command(sql);
        command.CommandTimeout = 0;
        return await command.ExecuteScalarAsync();
    });
}
