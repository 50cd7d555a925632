using Microsoft.Data.Sqlite;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;

namespace SuperChargerMap.Hlr.Restoration;

/// <summary>
/// The HLR's SQLite file. A store in use has a write-ahead log; a backup is sealed, which is to say that its header
/// names no log, until an HLR opens it.
/// </summary>
internal static class StoreFile
{
    public const string Name = "hlr.db";

    /// <summary>"SCMH" in ASCII.</summary>
    private const int ApplicationId = 0x53434D48;
    private const int SqliteBusy = 5;

    /// <summary>SQLite's "write version", which is 1 for a file without a write-ahead log.</summary>
    private const int WriteVersionAt = 18;
    private const string Log = "-wal";

    /// <exception cref="StartupException">The store cannot be used, for the reason given.</exception>
    public static SqliteJournal Open(string folder)
    {
        // SQLite would apply the log of a crashed store to the backup that was copied over it, and so ruin that.
        var path = Path.Combine(folder, Name);
        if (File.Exists(path + Log) && IsSealed(path))
        {
            File.Move(path + Log, UnusedName(path) + Log);
        }

        return new SqliteJournal(folder, Name, ApplicationId);
    }

    /// <summary>Makes a closed store a backup that stands alone.</summary>
    public static void Seal(string path)
    {
        using var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ConnectionString);
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = "PRAGMA journal_mode = DELETE";
        command.ExecuteNonQuery();
    }

    /// <summary>Checks a copy of a backup, and only then puts it in the place of a stopped HLR's store.</summary>
    /// <returns>How many subscribers it holds, and the name under which the previous store is kept, if any.</returns>
    /// <exception cref="InvalidDataException">The file is not a whole backup.</exception>
    public static async Task<(int Subscribers, string? Previous)> InstallAsync(string backup, string folder)
    {
        RequireBackup(backup);
        var staging = Path.Combine(folder, $"restore-{Path.GetRandomFileName()}");
        var (path, staged) = (Path.Combine(folder, Name), Path.Combine(staging, Name));
        CreateForOwnerOnly(folder);
        CreateForOwnerOnly(staging);
        try
        {
            var subscribers = await StageAsync(backup, staging);
            if (!File.Exists(path))
            {
                Seal(staged);
                File.Move(staged, path);
                return (subscribers, null);
            }

            await RequireStoppedAsync(folder);
            var previous = UnusedName(path);
            Seal(staged);
            File.Replace(staged, path, previous);
            if (File.Exists(path + Log))
            {
                File.Move(path + Log, previous + Log);
            }

            return (subscribers, previous);
        }
        finally
        {
            Directory.Delete(staging, recursive: true);
        }
    }

    /// <summary>Makes a checked copy of a backup the store of an empty folder, and counts its subscribers.</summary>
    /// <exception cref="InvalidDataException">The file is not a whole backup.</exception>
    public static Task<int> StageAsync(string backup, string staging)
    {
        RequireBackup(backup);
        File.Copy(backup, Path.Combine(staging, Name));
        MakeWritableByOwnerOnly(Path.Combine(staging, Name));
        return VerifyAsync(backup, staging);
    }

    /// <summary>Gives a closed store a name under which no HLR finds it, and returns that.</summary>
    public static string Retire(string folder)
    {
        var path = Path.Combine(folder, Name);
        var retired = UnusedName(path);
        File.Move(path, retired);
        return retired;
    }

    public static void CreateForOwnerOnly(string folder) => _ = OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(folder)
        : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    private static void RequireBackup(string path)
    {
        if (!IsSealed(path))
        {
            throw new InvalidDataException($"{path} is not a backup of an HLR; make one with \"scmap backup\"");
        }
    }

    private static bool IsSealed(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> header = stackalloc byte[WriteVersionAt + 1];
        return file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) == header.Length
            && header.StartsWith("SQLite format 3\0"u8)
            && header[WriteVersionAt] == 1;
    }

    private static async Task<int> VerifyAsync(string backup, string staging)
    {
        try
        {
            await using var journal = Open(staging);
            return Backup.Read(journal).Count(subscriber => !subscriber.Deleted);
        }
        catch (Exception fault) when (fault is StartupException or StoreException)
        {
            var cause =
                fault.Message.Replace(Path.GetFullPath(Path.Combine(staging, Name)), backup, StringComparison.Ordinal);
            throw new InvalidDataException($"nothing was restored: {cause.Split(';')[0]}; use another backup", fault);
        }
    }

    private static async Task RequireStoppedAsync(string folder)
    {
        try
        {
            await Open(folder).DisposeAsync();
        }
        catch (StartupException refusal)
        {
            // Any other refusal is what the restore is there to mend.
            if (refusal.InnerException is SqliteException { SqliteErrorCode: SqliteBusy })
            {
                throw new IOException($"nothing was restored: an HLR is running on {folder}; stop it first", refusal);
            }
        }
    }

    private static string UnusedName(string path) => Enumerable.Range(1, int.MaxValue)
        .Select(number => $"{path}.replaced-{number}")
        .First(name => !File.Exists(name) && !File.Exists(name + Log));

    /// <summary>A copy has the mode of its original, which may have been made read-only.</summary>
    private static void MakeWritableByOwnerOnly(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }
    }
}
