using SuperChargerMap.Hlr.Postgres;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Restoration;

/// <summary>Brings subscribers from an SQLite file into PostgreSQL.</summary>
internal static class StoreTransfer
{
    /// <summary>
    /// Moves a stopped HLR's store with its ages, locations, SQNs and debts, so that no serving node notices. The file
    /// is renamed afterwards: an HLR that went on from it would use the same SQNs again.
    /// </summary>
    /// <returns>How many subscribers were moved, and the file's new name.</returns>
    /// <exception cref="StartupException">Nothing was moved, for the reason given.</exception>
    public static async Task<(int Subscribers, string Retired)> MoveAsync(string folder, string connectionString)
    {
        if (!File.Exists(Path.Combine(folder, StoreFile.Name)))
        {
            throw new StartupException($"{folder} has no {StoreFile.Name}; name the data folder of an HLR");
        }

        using var loop = new ThreadEventLoop(fault => throw fault);
        var subscribers = await loop.InvokeAsync(async () =>
        {
            await using var store = JournaledSubscriberStore.Open(loop, folder);
            return await LoadAsync(connectionString, "moved", load => load.FillAsync(store.Records));
        });
        return (subscribers, StoreFile.Retire(folder));
    }

    /// <returns>How many subscribers the backup holds, and the table that keeps the previous ones, if any.</returns>
    /// <exception cref="InvalidDataException">The file is not a whole backup.</exception>
    /// <exception cref="StartupException">The database cannot take it.</exception>
    public static async Task<(int Subscribers, string? Previous)> RestoreAsync(string backup, string connectionString)
    {
        var staging = Directory.CreateTempSubdirectory("scmap-restore-");
        try
        {
            await StoreFile.StageAsync(backup, staging.FullName);
            await using var journal = StoreFile.Open(staging.FullName);
            return await LoadAsync(connectionString, "restored", load => load.ReplaceAsync(Backup.Read(journal)));
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    }

    private static async Task<T> LoadAsync<T>(string connectionString, string done, Func<BulkLoad, Task<T>> load)
    {
        try
        {
            await using var database = new Database(connectionString);
            return await load(new BulkLoad(database));
        }
        catch (StoreException failure)
        {
            throw new StartupException($"nothing was {done}: {failure.Message}", failure);
        }
    }
}
