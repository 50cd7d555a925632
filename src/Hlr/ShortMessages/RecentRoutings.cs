using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.ShortMessages;

/// <summary>
/// Where texts were last sent. A delivery report names no node, so only this shows that it is about a registration that
/// has been replaced. When the table is full it starts afresh, and reports are then taken at their word.
/// </summary>
internal sealed class RecentRoutings(EventLoop loop)
{
    private const int MostEntries = 100_000;

    /// <summary>As long as a gateway waits for mt-ForwardSM.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(10);

    private readonly Dictionary<Imsi, (Registration? Cs, Registration? Ps, TimeSpan Time)> routed = [];

    public void Note(Subscriber subscriber)
    {
        if (routed.Count == MostEntries)
        {
            routed.Clear();
        }

        routed[subscriber.Imsi] = (subscriber.Cs, subscriber.Ps, loop.Elapsed);
    }

    /// <summary>The subscriber with the registrations that a report is about.</summary>
    public Subscriber Take(Subscriber subscriber) =>
        routed.Remove(subscriber.Imsi, out var entry) && loop.Elapsed - entry.Time < Lifetime
            ? subscriber with { Cs = entry.Cs, Ps = entry.Ps }
            : subscriber;
}
