using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran;

/// <summary>Where a layer notes input that it refused. Every event is counted, but only a few are logged.</summary>
public sealed partial class BadInputLog(EventLoop loop, ILogger logger, string layer)
{
    private const int LinesPerPeriod = 10;

    private static readonly Meter Meter = new("SuperChargerMap.Sigtran");
    private static readonly Counter<long> Events =
        Meter.CreateCounter<long>("scmap.bad_input", description: "Input that was refused, by layer and kind");

    private readonly LogBudget budget =
        new(loop, LinesPerPeriod, count => LogUnlogged(logger, layer, count, LogBudget.PeriodSeconds));

    /// <summary>The events reported so far, logged or not.</summary>
    public long Count { get; private set; }

    /// <param name="kind">One of a few fixed words. It labels the metric, so it never comes from the input.</param>
    /// <param name="detail">What was wrong, and who sent it.</param>
    public void Report(string kind, string detail)
    {
        Count++;
        Events.Add(1, new("layer", layer), new("kind", kind));
        if (budget.TryTake())
        {
            LogBadInput(logger, layer, kind, detail);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Layer}: bad input ({Kind}): {Detail}")]
    private static partial void LogBadInput(ILogger logger, string layer, string kind, string detail);

    [LoggerMessage(LogLevel.Warning, "{Layer}: {Count} more bad inputs in {Seconds} s were counted but not logged")]
    private static partial void LogUnlogged(ILogger logger, string layer, long count, int seconds);
}
