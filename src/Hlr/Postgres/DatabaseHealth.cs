using Microsoft.Extensions.Logging;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>Remembers that the database has failed, until a trial write succeeds.</summary>
internal sealed partial class DatabaseHealth(Database database, EventLoop loop, ILogger log)
{
    private static readonly TimeSpan ProbePause = TimeSpan.FromSeconds(1);

    private bool stopped;

    public string? Trouble { get; private set; }

    public void Stop() => stopped = true;

    public StoreException Report(StoreException failure)
    {
        if (Trouble is null && !stopped)
        {
            LogTrouble(log, failure.Message);
            loop.Spawn(ProbeAsync);
        }

        Trouble = failure.Message;
        return failure;
    }

    /// <summary>Tries twice, since an idle connection may have died unseen while the server is well.</summary>
    public async Task<T> ReadAsync<T>(Func<Task<T>> read)
    {
        for (var isLast = Trouble is not null; ; isLast = true)
        {
            try
            {
                return await database.TryAsync("read", read);
            }
            catch (StoreException failure)
            {
                if (isLast || failure.GetBaseException() is TimeoutException)
                {
                    throw Report(failure);
                }
            }
        }
    }

    private async Task ProbeAsync()
    {
        await loop.Delay(ProbePause);
        while (!stopped)
        {
            try
            {
                await database.FindPrimaryAsync("write", async () =>
                {
                    await using var command = database.Command("UPDATE scmap_store SET version = version");
                    return await command.ExecuteNonQueryAsync() > 0;
                });
                Trouble = null;
                LogWell(log, database.Name);
                return;
            }
            catch (StoreException failure)
            {
                Trouble = failure.Message;
                await loop.Delay(ProbePause);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "The database has failed, and is tried every second: {Reason}")]
    private static partial void LogTrouble(ILogger log, string reason);

    [LoggerMessage(LogLevel.Information, "{Database} works again")]
    private static partial void LogWell(ILogger log, string database);
}
