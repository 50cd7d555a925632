using Npgsql;
using NpgsqlTypes;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>Fills a database on which no front end is running, in one transaction: with all or with nothing.</summary>
internal sealed class BulkLoad(Database database)
{
    /// <summary>Runs when only the commit is left to do. A failure before that has changed nothing.</summary>
    public Func<Task>? Committing { get; init; }

    /// <summary>Loads a database that has no subscribers, and says how many it has then.</summary>
    public async Task<int> FillAsync(IEnumerable<Subscriber> subscribers) =>
        (await LoadAsync(subscribers, replaces: false)).Subscribers;

    /// <returns>How many subscribers it has then, and the table in which the previous ones are kept, if any.</returns>
    public Task<(int Subscribers, string? Previous)> ReplaceAsync(IEnumerable<Subscriber> subscribers) =>
        LoadAsync(subscribers, replaces: true);

    /// <summary>Copying or indexing a large table takes as long as it takes.</summary>
    private static async Task RunPatientlyAsync(NpgsqlConnection connection, string sql)
    {
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        await command.ExecuteNonQueryAsync();
    }

    private static async Task<string> SetAsideAsync(NpgsqlConnection connection)
    {
        for (var number = 1; ; number++)
        {
            var name = $"scmap_subscribers_replaced_{number}";
            if (await connection.ExecuteAsync("SELECT to_regclass($1) IS NULL", name) is true)
            {
                await RunPatientlyAsync(
                    connection, $"CREATE TABLE {name} AS TABLE scmap_subscribers; TRUNCATE scmap_subscribers");
                return name;
            }
        }
    }

    private async Task<(int Subscribers, string? Previous)> LoadAsync(IEnumerable<Subscriber> all, bool replaces)
    {
        await Schema.PrepareAsync(database);
        return await database.TryAsync("load", async () =>
        {
            await using var connection = await database.ConnectAsync();
            await connection.ExecuteAsync("BEGIN");
            if (await connection.ExecuteAsync($"SELECT pg_try_advisory_xact_lock({Schema.StoreId})") is not true)
            {
                throw new StoreException($"an HLR is running on {database.Name}; stop every front end first");
            }

            await connection.ExecuteAsync("LOCK scmap_subscribers");
            var isEmpty = await connection.ExecuteAsync("SELECT imsi FROM scmap_subscribers LIMIT 1") is null;
            var previous = isEmpty ? null
                : replaces ? await SetAsideAsync(connection)
                : throw new StoreException($"{database.Name} has subscribers already; use an empty database");
            var count = await CopyAsync(connection, all);
            await RunPatientlyAsync(
                connection, $"UPDATE scmap_store SET subscribers = {count}; ANALYZE scmap_subscribers");
            await (Committing?.Invoke() ?? Task.CompletedTask);
            await RunPatientlyAsync(connection, "COMMIT");
            return (count, previous);
        });
    }

    private async Task<int> CopyAsync(NpgsqlConnection connection, IEnumerable<Subscriber> subscribers)
    {
        var (format, count) = (new RowFormat(database.Name), 0);
        await using var copy = await connection.BeginBinaryImportAsync(
            "COPY scmap_subscribers (imsi, msisdn, deleted, pending, version, record) FROM STDIN (FORMAT binary)");
        copy.Timeout = Timeout.InfiniteTimeSpan;
        foreach (var subscriber in subscribers)
        {
            await copy.StartRowAsync();
            await copy.WriteAsync($"{subscriber.Imsi}", NpgsqlDbType.Text);
            await copy.WriteAsync(RowFormat.MsisdnOf(subscriber), NpgsqlDbType.Text);
            await copy.WriteAsync(subscriber.Deleted, NpgsqlDbType.Boolean);
            await copy.WriteAsync(subscriber.IsPending, NpgsqlDbType.Boolean);
            await copy.WriteAsync(RowFormat.NewVersion(), NpgsqlDbType.Bigint);
            await copy.WriteAsync(format.Write(subscriber), NpgsqlDbType.Bytea);
            count += subscriber.Deleted ? 0 : 1;
        }

        await copy.CompleteAsync();
        return count;
    }
}
