using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using Npgsql;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>The connections to one PostgreSQL database, and what its failures are called.</summary>
internal sealed class Database : IAsyncDisposable
{
    /// <summary>
    /// A commit waits for the disk, whatever the server's default. The planner is held to walking an index in the
    /// order of the keys given: a plan made while the table was small would be kept when it is large, and that order
    /// keeps two front ends from locking each other out. The server ends a wait for a lock before the front end gives
    /// up, and drops the session of a front end that is gone.
    /// </summary>
    private const string SessionSettings = """
        SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
        SET default_transaction_isolation = 'read committed';
        SET plan_cache_mode = force_generic_plan;
        SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off;
        SET jit = off;
        SET lock_timeout = '5s';
        SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 3; SET tcp_keepalives_count = 3;
        SET tcp_user_timeout = '60s'
        """;

    private const int MostStatements = 16;

    private readonly (NpgsqlDataSource Pooled, NpgsqlDataSource Unpooled)[] hosts;
    private int current;

    /// <exception cref="FormatException">It is no connection string.</exception>
    public Database(string connectionString)
    {
        var settings = ConnectionSettings.Parse(connectionString);
        Name = ConnectionSettings.NameOf(settings);
        hosts = Array.ConvertAll(
            settings.Host!.Split(',', StringSplitOptions.TrimEntries),
            host => (Build(settings, host, isPooled: true), Build(settings, host, isPooled: false)));
    }

    public string Name { get; }

    public static bool IsFailure(Exception fault) => fault
        is NpgsqlException or TimeoutException or SocketException or IOException or AuthenticationException
        or CryptographicException;

    /// <summary>Whether the server answered with an error, which means that it has undone the transaction.</summary>
    public static bool IsRefusal(Exception fault) => fault is PostgresException { InvariantSeverity: "ERROR" };

    public NpgsqlCommand Command(string sql, params IEnumerable<object> values) =>
        hosts[current].Pooled.CreateCommand(sql).With(values);

    /// <summary>A connection that ends when it is disposed, with its locks and whatever it was reading.</summary>
    public Task<NpgsqlConnection> ConnectAsync() => hosts[current].Unpooled.OpenConnectionAsync().AsTask();

    /// <summary>
    /// Tries a write on each host in turn, and stays with the first that takes it. Npgsql's own choice would begin at
    /// the first host for every statement, and so wait for one that is switched off.
    /// </summary>
    public async Task FindPrimaryAsync(string verb, Func<Task<bool>> write)
    {
        for (var failures = new List<StoreException>(); ; current = (current + 1) % hosts.Length)
        {
            try
            {
                await TryAsync(verb, write);
                return;
            }
            catch (StoreException failure) when (hosts.Length > 1 && failure.InnerException is not null)
            {
                failures.Add(failure);
                if (failures.Count == hosts.Length)
                {
                    var causes = failures.Select(each => CauseOf(each.InnerException!)).Distinct();
                    throw new StoreException($"cannot {verb} {Name}: {string.Join("; ", causes)}", failure);
                }
            }
        }
    }

    /// <summary>Runs work, and turns the driver's exceptions into the store's.</summary>
    public async Task<T> TryAsync<T>(string verb, Func<Task<T>> work)
    {
        try
        {
            return await work();
        }
        catch (Exception fault) when (IsFailure(fault))
        {
            throw Failure(verb, fault);
        }
    }

    public StoreException Failure(string verb, Exception fault)
    {
        // After a restart of the server every idle connection is dead too.
        if (!IsRefusal(fault) && fault is not PostgresException { SqlState: PostgresErrorCodes.TooManyConnections })
        {
            hosts[current].Pooled.Clear();
        }

        return new StoreException($"cannot {verb} {Name}: {CauseOf(fault)}", fault);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var (pooled, unpooled) in hosts)
        {
            await pooled.DisposeAsync();
            await unpooled.DisposeAsync();
        }
    }

    private static string CauseOf(Exception fault) =>
        (fault is PostgresException refusal ? refusal.MessageText : fault.GetBaseException().Message).TrimEnd('.');

    private static NpgsqlDataSource Build(NpgsqlConnectionStringBuilder settings, string host, bool isPooled)
    {
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString) { Name = "scmap" };
        var own = builder.ConnectionStringBuilder;
        (own.Host, own.Pooling, own.NoResetOnClose) = (host, isPooled, true);
        (own.MaxAutoPrepare, own.AutoPrepareMinUsages) = (isPooled ? MostStatements : 0, 1);
        builder.ConfigureTypeLoading(types => types.EnableTypeLoading(false));
        builder.UsePhysicalConnectionInitializer(
            _ => throw new NotSupportedException("Nothing may block on an event loop."),
            connection => connection.ExecuteAsync(SessionSettings));
        return builder.Build();
    }
}

internal static class Commands
{
    public static NpgsqlCommand With(this NpgsqlCommand command, params IEnumerable<object> values)
    {
        command.Parameters.AddRange(values.Select(value => new NpgsqlParameter { Value = value }).ToArray());
        return command;
    }

    /// <returns>The first value of the first row, if any.</returns>
    public static async Task<object?> ExecuteAsync(
        this NpgsqlConnection connection, string sql, params IEnumerable<object> values)
    {
        await using var command = new NpgsqlCommand(sql, connection).With(values);
        return await command.ExecuteScalarAsync();
    }
}
