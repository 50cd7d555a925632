using Npgsql;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>A row as it is in the table. It is decoded for its caller alone, whom alone a damaged one fails.</summary>
internal sealed record StoredRow(string Imsi, string? Msisdn, long Version, byte[] Record);

/// <summary>What is to take the place of a row, unless that has changed since it was read.</summary>
internal sealed record Replacement(Imsi Imsi, Row Read, Subscriber? Wanted)
{
    public int Growth => (Wanted is { Deleted: false } ? 1 : 0) - (Read.Subscriber is { Deleted: false } ? 1 : 0);
}

/// <summary>The statements on <c>scmap_subscribers</c>. Each serves a whole batch.</summary>
internal sealed class SubscriberTable(Database database, DatabaseHealth health)
{
    private const string Select = "SELECT imsi, msisdn, version, record FROM scmap_subscribers";
    private const int RowsPerScan = 2000;

    /// <summary>One statement, so one transaction, and no lock is held while a front end thinks or dies.</summary>
    private const string Replace = """
        WITH wanted AS (
            SELECT imsi COLLATE "C", expected, msisdn, deleted, pending, version, record, growth
            FROM unnest($1, $2, $3, $4, $5, $6, $7, $8)
                AS given (imsi, expected, msisdn, deleted, pending, version, record, growth)
        ), updated AS (
            UPDATE scmap_subscribers AS stored
            SET msisdn = wanted.msisdn, deleted = wanted.deleted, pending = wanted.pending, version = wanted.version,
                record = wanted.record
            FROM wanted
            WHERE wanted.record IS NOT NULL AND stored.imsi = wanted.imsi AND stored.version = wanted.expected
            RETURNING stored.imsi, wanted.growth
        ), removed AS (
            DELETE FROM scmap_subscribers AS stored USING wanted
            WHERE wanted.record IS NULL AND stored.imsi = wanted.imsi AND stored.version = wanted.expected
            RETURNING stored.imsi, wanted.growth
        ), added AS (
            INSERT INTO scmap_subscribers
            SELECT imsi, msisdn, deleted, pending, version, record FROM wanted WHERE expected = 0
            ON CONFLICT (imsi) DO NOTHING
            RETURNING imsi, (NOT deleted)::integer
        ), done AS (
            TABLE updated UNION ALL TABLE removed UNION ALL TABLE added
        ), counted AS (
            UPDATE scmap_store SET subscribers = subscribers + total.growth
            FROM (SELECT sum(growth) AS growth FROM done) AS total
            WHERE total.growth <> 0
        )
        SELECT imsi FROM done
        """;

    private readonly RowFormat format = new(database.Name);

    /// <exception cref="StoreException">The row is damaged.</exception>
    public Row Decode(StoredRow? row) => row is null ? default : new(format.Read(row.Imsi, row.Record), row.Version);

    public async Task<Dictionary<string, StoredRow>> ReadAsync(IEnumerable<Imsi> imsis) =>
        (await QueryAsync($"{Select} WHERE imsi = ANY ($1)", Texts(imsis))).ToDictionary(row => row.Imsi);

    public async Task<Dictionary<string, StoredRow>> ReadAsync(IEnumerable<Msisdn> numbers) =>
        (await QueryAsync($"{Select} WHERE msisdn = ANY ($1)", Texts(numbers))).ToDictionary(row => row.Msisdn!);

    /// <summary>The colon is the character after the digits.</summary>
    public async Task<IReadOnlyList<Subscriber>> ListAsync(string prefix, Imsi? after, int limit) => DecodeAll(
        await QueryAsync(
            $"{Select} WHERE imsi >= $1 AND imsi < $2 AND imsi > $3 AND NOT deleted ORDER BY imsi LIMIT $4",
            prefix,
            prefix + ":",
            after?.ToString() ?? "",
            limit));

    public Task<long> CountAsync() => health.ReadAsync(async () =>
    {
        await using var command = database.Command("SELECT subscribers FROM scmap_store");
        return (long)(await command.ExecuteScalarAsync())!;
    });

    /// <summary>The rows of one moment, on a connection of their own, since the caller may be slow.</summary>
    public async IAsyncEnumerable<IReadOnlyList<Subscriber>> ScanAsync(bool pendingOnly)
    {
        await using var connection = await database.TryAsync("read", database.ConnectAsync);
        var open = $"BEGIN; DECLARE scan NO SCROLL CURSOR FOR {Select} {(pendingOnly ? "WHERE pending" : "")}";
        await database.TryAsync("read", () => connection.ExecuteAsync(open));
        await using var fetch = new NpgsqlCommand($"FETCH {RowsPerScan} FROM scan", connection);
        while (await database.TryAsync("read", () => RowsAsync(fetch)) is { Count: > 0 } rows)
        {
            yield return DecodeAll(rows);
        }
    }

    /// <returns>The IMSIs whose rows were replaced.</returns>
    /// <exception cref="PostgresException">A taken MSISDN or a deadlock. Nothing was written.</exception>
    /// <exception cref="StoreException">The database failed.</exception>
    public async Task<HashSet<string>> ReplaceAsync(IEnumerable<Replacement> replacements)
    {
        Replacement[] rows = [.. replacements.OrderBy(row => row.Imsi)];
        await using var command = database.Command(
            Replace,
            Texts(rows.Select(row => row.Imsi)),
            Array.ConvertAll(rows, row => row.Read.Version),
            Array.ConvertAll(rows, row => RowFormat.MsisdnOf(row.Wanted)),
            Array.ConvertAll(rows, row => row.Wanted is { Deleted: true }),
            Array.ConvertAll(rows, row => row.Wanted is { IsPending: true }),
            Array.ConvertAll(rows, _ => RowFormat.NewVersion()),
            Array.ConvertAll(rows, row => row.Wanted is null ? null : format.Write(row.Wanted)),
            Array.ConvertAll(rows, row => row.Growth));
        try
        {
            // The rows come before the commit, which has happened only when the reader has no further result.
            await using var reader = await command.ExecuteReaderAsync();
            var done = new HashSet<string>(rows.Length);
            while (await reader.ReadAsync())
            {
                done.Add(reader.GetString(0));
            }

            await reader.NextResultAsync();
            return done;
        }
        catch (Exception fault) when (Database.IsFailure(fault) && fault is not PostgresException
        {
            SqlState: PostgresErrorCodes.UniqueViolation or PostgresErrorCodes.DeadlockDetected,
        })
        {
            var failure = health.Report(database.Failure("write", fault));
            throw Database.IsRefusal(fault) ? failure : new StoreException(failure.Message, fault) { IsInDoubt = true };
        }
    }

    private static string[] Texts<T>(IEnumerable<T> keys)
        where T : struct => [.. keys.Distinct().Select(key => key.ToString()!)];

    private static async Task<List<StoredRow>> RowsAsync(NpgsqlCommand query)
    {
        await using var reader = await query.ExecuteReaderAsync();
        var rows = new List<StoredRow>();
        while (await reader.ReadAsync())
        {
            var msisdn = reader.IsDBNull(1) ? null : reader.GetString(1);
            rows.Add(new StoredRow(reader.GetString(0), msisdn, reader.GetInt64(2), reader.GetFieldValue<byte[]>(3)));
        }

        return rows;
    }

    private List<Subscriber> DecodeAll(List<StoredRow> rows) => rows.ConvertAll(row => Decode(row).Subscriber!);

    private Task<List<StoredRow>> QueryAsync(string sql, params List<object> values) => health.ReadAsync(async () =>
    {
        await using var command = database.Command(sql, values);
        return await RowsAsync(command);
    });
}
