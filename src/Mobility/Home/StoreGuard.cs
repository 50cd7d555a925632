using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran;

namespace SuperChargerMap.Mobility.Home;

/// <summary>
/// Runs procedures that use a store. A full disk fails every one of them, so it gives systemFailure and only a line or
/// two in each period of the log.
/// </summary>
public sealed partial class StoreGuard
{
    private readonly NodeContext context;
    private readonly ILogger log;
    private readonly LogBudget budget;

    public StoreGuard(NodeContext context)
    {
        this.context = context;
        log = context.Logs.CreateLogger("Store");
        budget = new LogBudget(context.Loop, 1, count => LogMore(log, count, LogBudget.PeriodSeconds));
    }

    /// <inheritdoc cref="MapStack.Serve"/>
    public void Serve<TArg, TResult>(
        Operation<TArg, TResult> operation, Func<MapRequest<TArg>, Task<TResult>> handler) =>
        context.Map.Serve(operation, Guarded(operation, handler));

    /// <summary>The handler for an operation that is served within one dialogue.</summary>
    public Func<MapRequest<TArg>, Task<TResult>> Guarded<TArg, TResult>(
        Operation<TArg, TResult> operation, Func<MapRequest<TArg>, Task<TResult>> handler) =>
        async request =>
        {
            try
            {
                return await handler(request);
            }
            catch (StoreException failure)
            {
                Report(operation.Name, failure);
                throw new MapErrorException(MapErrors.SystemFailure);
            }
        };

    /// <summary>Starts work that nobody waits for.</summary>
    public void Spawn(string name, Func<Task> work) => context.Loop.Spawn(async () =>
    {
        try
        {
            await work();
        }
        catch (StoreException failure)
        {
            Report(name, failure);
        }
    });

    /// <summary>
    /// Gives a way to start work that must not run beside itself. All the starts that come during one run make one
    /// more run.
    /// </summary>
    public Action OneAtATime(string name, Func<Task> work)
    {
        var (isRunning, isWanted) = (false, false);
        return Start;

        void Start()
        {
            isWanted = isRunning;
            if (!isRunning)
            {
                isRunning = true;
                Spawn(name, RunAsync);
            }
        }

        async Task RunAsync()
        {
            try
            {
                isWanted = false;
                await work();
            }
            finally
            {
                isRunning = false;
                if (isWanted)
                {
                    Start();
                }
            }
        }
    }

    public void Report(string procedure, StoreException failure)
    {
        if (budget.TryTake())
        {
            LogFailed(log, procedure, failure.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Procedure} failed in the store: {Reason}")]
    private static partial void LogFailed(ILogger log, string procedure, string reason);

    [LoggerMessage(LogLevel.Warning, "{Count} more procedures failed in the store in {Seconds} s")]
    private static partial void LogMore(ILogger log, long count, int seconds);
}
