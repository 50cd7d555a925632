using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// The lists that records wait in, each from the oldest contact to the newest. Eviction and the timers so look only at
/// the head of a list. Records are evicted in this order, up to <see cref="OfFrontEnd"/>.
/// </summary>
internal enum VisitorQueue
{
    Retained,
    Detached,

    /// <summary>Attached, but its periodic update has not come.</summary>
    Overdue,
    Attached,

    /// <summary>Attached through a front end, which runs the timers itself.</summary>
    OfFrontEnd,

    /// <summary>A PDP context keeps a record from eviction, but does not show that the mobile is still there.</summary>
    InSession,
    OverdueInSession,

    /// <summary>Busy, and under no timer.</summary>
    Held,
}

/// <summary>A serving node's records, by IMSI and by TMSI, and in queues from the oldest to the newest.</summary>
public sealed class VisitorStore(NodeContext context, Domain domain)
{
    private readonly Dictionary<Imsi, Visitor> visitors = [];
    private readonly LinkedList<Visitor>[] queues =
        [.. Enum.GetValues<VisitorQueue>().Select(_ => new LinkedList<Visitor>())];
    private readonly int[] counts = new int[Enum.GetValues<VisitorState>().Length];
    private readonly TmsiPool tmsis = new(domain, context.Random);

    public int Count => visitors.Count;

    /// <summary>All records, in the order in which they would be evicted.</summary>
    public IEnumerable<Visitor> All => queues.SelectMany(queue => queue);

    /// <summary>Changes whenever a record comes or goes, or gets other data or another age.</summary>
    internal long Revision { get; private set; }

    public Visitor? Find(Imsi imsi) => visitors.GetValueOrDefault(imsi);

    public Visitor? Find(Tmsi tmsi) => tmsis.HolderOf(tmsi);

    /// <summary>The record of a mobile that is attached or detached here: not retained data.</summary>
    public Visitor? FindRegistered(Imsi imsi) => Find(imsi) is { IsRegistered: true } visitor ? visitor : null;

    public IEnumerable<Visitor> In(VisitorState state) => All.Where(visitor => visitor.State == state);

    public int CountIn(VisitorState state) => counts[(int)state];

    /// <summary>
    /// Keeps a registered record from eviction, for a call or a PDP context, until the result is disposed or the
    /// registration ends (TS 23.116 clause 5.5).
    /// </summary>
    public IDisposable MarkBusy(Visitor visitor) => new Hold(this, visitor);

    /// <summary>The records as in <see cref="All"/>, for a job that takes more than one turn of the loop.</summary>
    internal Visitor[] ToArray()
    {
        var (all, filled) = (new Visitor[Count], 0);
        foreach (var queue in queues)
        {
            queue.CopyTo(all, filled);
            filled += queue.Count;
        }

        return all;
    }

    internal Visitor? Oldest(VisitorQueue queue) => queues[(int)queue].First?.Value;

    /// <summary>Adds a record as retained.</summary>
    internal Visitor Add(Imsi imsi, DataCopy copy)
    {
        var visitor = new Visitor(imsi, copy);
        visitors.Add(imsi, visitor);
        counts[(int)visitor.State]++;
        Revision++;
        SetState(visitor, VisitorState.Retained);
        return visitor;
    }

    internal void SetCopy(Visitor visitor, DataCopy copy)
    {
        Revision += copy == visitor.Copy ? 0 : 1;
        visitor.Copy = copy;
    }

    /// <summary>Makes a record the newest in a state. A retained record frees its TMSI and its presence.</summary>
    internal void SetState(Visitor visitor, VisitorState state)
    {
        counts[(int)visitor.State]--;
        counts[(int)state]++;
        (visitor.State, visitor.LastContact) = (state, context.Loop.Elapsed);
        if (state == VisitorState.Retained)
        {
            tmsis.Free(visitor);
            visitor.Presence = null;
        }

        Enqueue(visitor, QueueOf(visitor));
    }

    internal void MarkOverdue(Visitor visitor) =>
        Enqueue(visitor, visitor.IsBusy ? VisitorQueue.OverdueInSession : VisitorQueue.Overdue);

    internal void AllocateTmsi(Visitor visitor) => tmsis.Allocate(visitor);

    /// <summary>Whoever still has the record sees it as retained, and so as no registration.</summary>
    internal void Remove(Visitor visitor)
    {
        SetState(visitor, VisitorState.Retained);
        visitors.Remove(visitor.Imsi);
        visitor.Place.List!.Remove(visitor.Place);
        counts[(int)visitor.State]--;
        Revision++;
    }

    private VisitorQueue QueueOf(Visitor visitor) => visitor switch
    {
        { State: VisitorState.Retained } => VisitorQueue.Retained,
        { IsBusy: true, State: VisitorState.Attached, OfFrontEnd: false } when domain == Domain.Ps =>
            VisitorQueue.InSession,
        { IsBusy: true } => VisitorQueue.Held,
        { State: VisitorState.Detached } => VisitorQueue.Detached,
        { OfFrontEnd: true } => VisitorQueue.OfFrontEnd,
        _ => VisitorQueue.Attached,
    };

    private void Enqueue(Visitor visitor, VisitorQueue queue)
    {
        visitor.Place.List?.Remove(visitor.Place);
        queues[(int)queue].AddLast(visitor.Place);
    }

    private sealed class Hold : IDisposable
    {
        private readonly VisitorStore store;
        private readonly Visitor visitor;
        private Presence? presence;

        public Hold(VisitorStore store, Visitor visitor)
        {
            (this.store, this.visitor) = (store, visitor);
            presence = visitor.IsRegistered ? visitor.EnsurePresence() : null;
            Count(+1);
        }

        public void Dispose()
        {
            Count(-1);
            presence = null;
        }

        private void Count(int step)
        {
            // A hold from an earlier registration means nothing to this one.
            if (presence is not null && presence == visitor.Presence)
            {
                presence.Holds += step;
                store.SetState(visitor, visitor.State);
            }
        }
    }
}
