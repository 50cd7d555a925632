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
    /// keeps two front ends from locking each other out.
    /// </summary>
    private const string SessionSettings = """
        SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';
        SET default_transaction_isolation = 'read committed';
        SET plan_cache_mode = force_generic_plan;
        SET enable_seqscan = off; SET enable_bitmapscan = off; SET enable_hashjoin = off; SET enable_mergejoin = off;
        SET jit = off
        """;

    private const int MostStatements = 16;

    private readonly NpgsqlDataSource pooled;
    private readonly NpgsqlDataSource unpooled;

    /// <exception cref="FormatException">It is no connection string.</exception>
    public Database(string connectionString)
    {
        var settings = ConnectionSettings.Parse(connectionString);
        Name = ConnectionSettings.NameOf(settings);
        (settings.NoResetOnClose, settings.MaxAutoPrepare, settings.AutoPrepareMinUsages) = (true, MostStatements, 1);
        pooled = Build(settings);
        (settings.Pooling, settings.MaxAutoPrepare) = (false, 0);
        unpooled = Build(settings);
    }

    public string Name { get; }

    public static bool IsFailure(Exception fault) => fault
        is NpgsqlException or TimeoutException or SocketException or IOException or AuthenticationException
        or CryptographicException;

    public NpgsqlCommand Command(string sql, params IEnumerable<object> values) =>
        pooled.CreateCommand(sql).With(values);

    /// <summary>A connection that ends when it is disposed, with its locks and whatever it was reading.</summary>
    public Task<NpgsqlConnection> ConnectAsync() => unpooled.OpenConnectionAsync().AsTask();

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
        pooled.Clear();
        var cause = fault is PostgresException refusal ? refusal.MessageText : fault.GetBaseException().Message;
        return new StoreException($"cannot {verb} {Name}: {cause.TrimEnd('.')}", fault);
    }

    public async ValueTask DisposeAsync()
    {
        await pooled.DisposeAsync();
        await unpooled.DisposeAsync();
    }

    private static NpgsqlDataSource Build(NpgsqlConnectionStringBuilder settings)
    {
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString) { Name = "scmap" };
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
