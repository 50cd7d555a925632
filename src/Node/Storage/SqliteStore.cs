using Microsoft.Data.Sqlite;

namespace SuperChargerMap.Node.Storage;

/// <summary>Opens the SQLite file in which a node keeps its state.</summary>
public static class SqliteStore
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private const int Busy = 5;
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    /// <summary>
    /// Opens a store, creating it or bringing its schema up to date. No other connection can use it until this one
    /// is closed, only its owner can read it, and a commit is on the disk when it returns.
    /// </summary>
    /// <param name="applicationId">Tells this kind of store from any other SQLite file.</param>
    /// <param name="migrations">The SQL that makes each version of the schema from the one before. Only append.</param>
    /// <exception cref="StartupException">The store is in use, damaged, foreign, too new or out of reach.</exception>
    public static SqliteConnection Open(
        string folder, string fileName, int applicationId, IReadOnlyList<string> migrations)
    {
        var path = Path.GetFullPath(Path.Combine(folder, fileName));
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = 1 };
        var connection = new SqliteConnection(settings.ConnectionString);
        try
        {
            CreateForOwnerOnly(path);
            connection.Open();
            Execute(connection, "PRAGMA locking_mode = EXCLUSIVE");
            var version = CheckedVersion(connection, applicationId, migrations.Count);
            Execute(connection, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
            Migrate(connection, applicationId, migrations.Skip(version), migrations.Count);
            return connection;
        }
        catch (Exception fault) when (RefusalFor(fault) is { } refusal)
        {
            connection.Dispose();
            throw new StartupException($"the store {path} {refusal}", fault);
        }
    }

    private static string? RefusalFor(Exception fault) => fault switch
    {
        InvalidDataException => fault.Message,
        SqliteException { SqliteErrorCode: Busy } =>
            "is in use by another process; stop that one, or give this node a data folder of its own",
        SqliteException { SqliteErrorCode: Corrupt or NotADatabase } =>
            "is damaged; restore it from a backup, or move it away to start with an empty one",
        SqliteException or IOException or UnauthorizedAccessException =>
            $"cannot be opened; check the owner, mode and free space of its folder. {fault.Message}",
        _ => null,
    };

    private static void CreateForOwnerOnly(string path)
    {
        var folder = Path.GetDirectoryName(path)!;
        if (OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(folder);
            return;
        }

        Directory.CreateDirectory(folder, OwnerOnly | UnixFileMode.UserExecute);
        if (!File.Exists(path))
        {
            var creation = new FileStreamOptions
            {
                Mode = FileMode.OpenOrCreate,
                Access = FileAccess.Write,
                UnixCreateMode = OwnerOnly,
            };
            File.Open(path, creation).Dispose();
        }

        // A copy from a backup may be open to others. SQLite gives a new log the mode of its database.
        foreach (var file in new[] { path, path + "-wal" }.Where(File.Exists))
        {
            File.SetUnixFileMode(file, File.GetUnixFileMode(file) & OwnerOnly);
        }
    }

    /// <summary>Only reads, so that a file that is refused stays as it was.</summary>
    private static int CheckedVersion(SqliteConnection connection, int applicationId, int newest)
    {
        var isEmpty = Query(connection, "SELECT count(*) FROM sqlite_schema") is 0L;
        if (!isEmpty && (long)Query(connection, "PRAGMA application_id")! != applicationId)
        {
            throw new InvalidDataException("belongs to another program or kind of node; choose another data folder");
        }

        var version = (long)Query(connection, "PRAGMA user_version")!;
        if (version > newest)
        {
            throw new InvalidDataException(
                $"has schema version {version}, but this program knows only up to {newest}; run a newer scmap");
        }

        return Query(connection, "PRAGMA quick_check(1)") is "ok"
            ? (int)version
            : throw new SqliteException("The integrity check failed.", Corrupt);
    }

    /// <summary>It writes even when nothing is due, because the first write takes the lock that stays.</summary>
    private static void Migrate(SqliteConnection connection, int applicationId, IEnumerable<string> due, int version)
    {
        using var transaction = connection.BeginTransaction();
        foreach (var migration in due)
        {
            Execute(connection, migration);
        }

        Execute(connection, FormattableString.Invariant($"PRAGMA application_id = {applicationId}"));
        Execute(connection, FormattableString.Invariant($"PRAGMA user_version = {version}"));
        transaction.Commit();
    }

    private static void Execute(SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    private static object? Query(SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }
}
