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
    /// is renamed before the commit: an HLR that went on from it would use the same SQNs again.
    /// </summary>
    /// <returns>How many subscribers were moved, and the file's new name.</returns>
    /// <exception cref="StartupException">Says what failed, and in what state that leaves the store.</exception>
    public static async Task<(int Subscribers, string Retired)> MoveAsync(string folder, string connectionString)
    {
        if (!File.Exists(Path.Combine(folder, StoreFile.Name)))
        {
            throw new StartupException($"{folder} has no {StoreFile.Name}; name the data folder of an HLR");
        }

        using var loop = new ThreadEventLoop(fault => throw fault);
        return await loop.InvokeAsync(async () =>
        {
            string? retired = null;
            await using var store = JournaledSubscriberStore.Open(loop, folder);
            var subscribers = await LoadAsync(
                connectionString,
                load => load.FillAsync(Repaired(store.Records)),
                refused: "nothing was moved",
                committing: async () =>
                {
                    await store.DisposeAsync();
                    retired = StoreFile.Retire(folder);
                    return $"if the database has no subscribers, rename {retired} to {StoreFile.Name} and try again";
                });
            return (subscribers, retired!);
        });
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
            return await LoadAsync(
                connectionString,
                load => load.ReplaceAsync(Repaired(Backup.Read(journal))),
                refused: "nothing was restored",
                committing: () => Task.FromResult("restore again"));
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    }

    /// <summary>An HLR does this when it starts, but a front end that was only cut off goes on without.</summary>
    private static IEnumerable<Subscriber> Repaired(IEnumerable<Subscriber> subscribers) => subscribers.Select(
        each => each.BackupTime > 0 ? HlrRestoration.Restore(each, TimeProvider.System.GetUtcNow()) : each);

    /// <param name="committing">Runs just before the commit, and says what to do if that is not confirmed.</param>
    private static async Task<T> LoadAsync<T>(
        string connectionString, Func<BulkLoad, Task<T>> load, string refused, Func<Task<string>> committing)
    {
        string? advice = null;
        try
        {
            await using var database = new Database(connectionString);
            return await load(new BulkLoad(database) { Committing = async () => advice = await committing() });
        }
        catch (StoreException failure)
        {
            throw new StartupException(
                advice is null
                    ? $"{refused}: {failure.Message}"
                    : $"the commit was not confirmed: {failure.Message}; {advice}",
                failure);
        }
    }
}
