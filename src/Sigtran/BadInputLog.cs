using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran;

/// <summary>
/// Where a layer notes input that it refused. Every event is counted, but only a few are logged in each period, so
/// that a peer cannot fill the disk.
/// </summary>
public sealed partial class BadInputLog(EventLoop loop, ILogger logger, string layer)
{
    internal const int LinesPerPeriod = 10;
    internal static readonly TimeSpan Period = TimeSpan.FromSeconds(10);

    private static readonly Meter Meter = new("SuperChargerMap.Sigtran");
    private static readonly Counter<long> Events =
        Meter.CreateCounter<long>("scmap.bad_input", description: "Input that was refused, by layer and kind");

    private long inPeriod;

    /// <summary>The events reported so far, logged or not.</summary>
    public long Count { get; private set; }

    /// <param name="kind">One of a few fixed words. It labels the metric, so it never comes from the input.</param>
    /// <param name="detail">What was wrong, and who sent it.</param>
    public void Report(string kind, string detail)
    {
        Count++;
        Events.Add(1, new("layer", layer), new("kind", kind));
        if (++inPeriod == 1)
        {
            loop.After(Period, EndPeriod);
        }

        if (inPeriod <= LinesPerPeriod)
        {
            LogBadInput(logger, layer, kind, detail);
        }
    }

    private void EndPeriod()
    {
        if (inPeriod > LinesPerPeriod)
        {
            LogUnlogged(logger, layer, inPeriod - LinesPerPeriod, Period.TotalSeconds);
        }

        inPeriod = 0;
    }

    [LoggerMessage(LogLevel.Warning, "{Layer}: bad input ({Kind}): {Detail}")]
    private static partial void LogBadInput(ILogger logger, string layer, string kind, string detail);

    [LoggerMessage(LogLevel.Warning, "{Layer}: {Count} more bad inputs in {Seconds} s were counted but not logged")]
    private static partial void LogUnlogged(ILogger logger, string layer, long count, double seconds);
}
