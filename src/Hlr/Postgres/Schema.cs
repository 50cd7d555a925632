using Npgsql;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>The tables, which the first process to come makes and migrates.</summary>
internal static class Schema
{
    /// <summary>Names a store's advisory lock and its channel, so that each SQL schema may hold one.</summary>
    public const string StoreId = "'scmap_store'::regclass::oid::bigint";

    /// <summary>"SCMH" in ASCII, and then zeros: no table has that id.</summary>
    private const long MigrationLock = 0x53434D48_00000000;

    /// <summary>One step for each schema version. A released step never changes.</summary>
    private static readonly string[] Migrations =
    [
        """
        CREATE TABLE scmap_store (version integer NOT NULL, subscribers bigint NOT NULL);
        INSERT INTO scmap_store VALUES (0, 0);
        CREATE TABLE scmap_subscribers (
            imsi text COLLATE "C" PRIMARY KEY,
            msisdn text COLLATE "C" UNIQUE,
            deleted boolean NOT NULL,
            pending boolean NOT NULL,
            version bigint NOT NULL,
            record bytea NOT NULL
        ) WITH (fillfactor = 85);
        CREATE INDEX scmap_subscribers_pending ON scmap_subscribers (imsi) WHERE pending
        """,
    ];

    /// <exception cref="StoreException">The database cannot be used, for the reason given.</exception>
    public static Task PrepareAsync(Database database) => database.FindPrimaryAsync("open", async () =>
    {
        await using var connection = await database.ConnectAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync("SELECT pg_advisory_xact_lock($1)::text", MigrationLock);
        var version = await VersionAsync(connection)
            ?? throw new StoreException($"{database.Name} is damaged: its table scmap_store is empty");
        if (version > Migrations.Length)
        {
            throw new StoreException(
                $"{database.Name} has schema version {version}, but this release knows only {Migrations.Length}; "
                + "use a newer release");
        }

        foreach (var step in Migrations.Skip(version))
        {
            await connection.ExecuteAsync(step);
        }

        await RequireNoLoadAsync(database, connection);

        // This also finds a server that takes no writes, and a table that has gone.
        await connection.ExecuteAsync("UPDATE scmap_store SET version = $1", Migrations.Length);
        await connection.ExecuteAsync("SELECT imsi FROM scmap_subscribers LIMIT 0");
        await transaction.CommitAsync();

        // The end of the connection would do it only some time later, when a load may already be asking.
        await connection.ExecuteAsync($"SELECT pg_advisory_unlock_shared({StoreId})");
        return true;
    });

    /// <summary>Takes the lock that says, for as long as the connection lasts, that a front end is running.</summary>
    public static async Task RequireNoLoadAsync(Database database, NpgsqlConnection connection)
    {
        if (await connection.ExecuteAsync($"SELECT pg_try_advisory_lock_shared({StoreId})") is not true)
        {
            throw new StoreException($"subscribers are being loaded into {database.Name}; wait until that is done");
        }
    }

    private static async Task<int?> VersionAsync(NpgsqlConnection connection) =>
        await connection.ExecuteAsync("SELECT to_regclass('scmap_store') IS NULL") is true
            ? 0
            : (int?)await connection.ExecuteAsync("SELECT version FROM scmap_store");
}
