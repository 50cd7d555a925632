using System.Diagnostics.Metrics;

namespace SuperChargerMap.Node;

public static class Counters
{
    /// <summary>A counter that /metrics shows from zero on, so that a rate includes its first event.</summary>
    public static Counter<long> StartCounter(this Meter meter, string name, string description)
    {
        var counter = meter.CreateCounter<long>(name, description: description);
        counter.Add(0);
        return counter;
    }
}
