namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// The timers of silent mobiles (TS 23.012 clause 3.6.1, TS 23.060 clause 6.2.3). Each queue is in the order of last
/// contact, so one timer serves all records, and a record costs nothing until its time has come.
/// </summary>
internal sealed class Supervision
{
    /// <summary>How many records a long job handles before it lets messages in.</summary>
    public const int RecordsPerTurn = 500;

    /// <summary>What TS 24.008 clause 4.7.2.2 allows a mobile beyond its periodic timer.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMinutes(4);

    /// <summary>Between batches, so that the reports of a mass expiry do not take every dialogue at once.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly ServingSide side;
    private readonly List<(VisitorQueue Queue, TimeSpan Silence, Action<Visitor> Expire)> rules = [];

    public Supervision(ServingSide side)
    {
        this.side = side;
        if (side.Options.PeriodicUpdate is { } period)
        {
            rules.Add((VisitorQueue.Attached, period, MarkOverdue));
            rules.Add((VisitorQueue.InSession, period, MarkOverdue));
        }

        if ((side.Options.ImplicitDetach ?? side.Options.PeriodicUpdate + Grace) is { } silence)
        {
            VisitorQueue[] attached =
                [VisitorQueue.Overdue, VisitorQueue.OverdueInSession, VisitorQueue.Attached, VisitorQueue.InSession];
            rules.AddRange(attached.Select(queue => (queue, silence, (Action<Visitor>)ImplicitDetach)));
        }

        rules.Add((VisitorQueue.Detached, side.Options.PurgeAfter, side.Database.Purge));
        Timer = side.Context.Loop.After(TimeSpan.Zero, Sweep);
    }

    public ITimer Timer { get; }

    private void Sweep()
    {
        var now = side.Context.Loop.Elapsed;
        var budget = RecordsPerTurn;
        var next = TimeSpan.MaxValue;
        foreach (var (queue, silence, expire) in rules)
        {
            while (budget > 0 && side.Visitors.Oldest(queue) is { } oldest && oldest.LastContact + silence <= now)
            {
                budget--;
                expire(oldest);
            }

            var due = (side.Visitors.Oldest(queue)?.LastContact ?? now) + silence;
            next = due < next ? due : next;
        }

        Timer.Change(next > now ? next - now : Pause, Timeout.InfiniteTimeSpan);
    }

    private void MarkOverdue(Visitor visitor)
    {
        side.Visitors.MarkOverdue(visitor);
        side.Paging.StopPaging(visitor);
    }

    private void ImplicitDetach(Visitor visitor) => side.Detach(visitor.Imsi, byNetwork: true);
}
