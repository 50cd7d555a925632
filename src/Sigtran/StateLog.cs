using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran;

/// <summary>
/// A logger for the changes of state that peers cause. It passes on far more lines than a healthy network makes, but
/// not all those of a peer that flaps at the speed of the wire.
/// </summary>
internal sealed partial class StateLog(EventLoop loop, ILogger logger) : ILogger
{
    public const int LinesPerPeriod = 200;

    private readonly LogBudget budget =
        new(loop, LinesPerPeriod, count => LogUnlogged(logger, count, LogBudget.PeriodSeconds));

    public bool IsEnabled(LogLevel logLevel) => logger.IsEnabled(logLevel);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => logger.BeginScope(state);

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        if (budget.TryTake())
        {
            logger.Log(logLevel, eventId, state, exception, formatter);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Count} more changes of state in {Seconds} s were not logged: a peer flaps")]
    private static partial void LogUnlogged(ILogger logger, long count, int seconds);
}
