using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.ShortMessages;

/// <summary>
/// Where texts were last sent. A delivery report names no node, so only this shows that it is about a registration that
/// has been replaced. When the table is full it starts afresh, and reports are then taken at their word.
/// </summary>
internal sealed class RecentRoutings
{
    private const int MostEntries = 100_000;

    /// <summary>As long as a gateway waits for mt-ForwardSM.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(10);

    private readonly Dictionary<Imsi, (Registration? Cs, Registration? Ps, TimeSpan Time)> routed = [];
    private readonly EventLoop loop;
    private readonly FrontEnds? frontEnds;

    /// <param name="frontEnds">They are told of each routing, since the report may come to any of them.</param>
    public RecentRoutings(EventLoop loop, FrontEnds? frontEnds)
    {
        (this.loop, this.frontEnds) = (loop, frontEnds);
        frontEnds?.On(Notice.Routing, notice => Remember(
            HomeRecordFormat.Read(notice, new Subscriber(notice.Imsi()) { Subscription = Subscription.Default })!));
    }

    public void Note(Subscriber subscriber)
    {
        Remember(subscriber);
        if (frontEnds is { HasOthers: true })
        {
            frontEnds.Tell(Notice.Routing, notice =>
            {
                notice.Imsi(subscriber.Imsi);
                HomeRecordFormat.Write(notice, subscriber);
            });
        }
    }

    /// <summary>The subscriber with the registrations that a report is about.</summary>
    public Subscriber Take(Subscriber subscriber) =>
        routed.Remove(subscriber.Imsi, out var entry) && loop.Elapsed - entry.Time < Lifetime
            ? subscriber with { Cs = entry.Cs, Ps = entry.Ps }
            : subscriber;

    private void Remember(Subscriber subscriber)
    {
        if (routed.Count == MostEntries)
        {
            routed.Clear();
        }

        routed[subscriber.Imsi] = (subscriber.Cs, subscriber.Ps, loop.Elapsed);
    }
}
