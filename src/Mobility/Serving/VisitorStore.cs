using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>A serving node's records, by IMSI and by TMSI, and in each state from the oldest to the newest.</summary>
public sealed class VisitorStore(NodeContext context, Domain domain)
{
    private readonly Dictionary<Imsi, Visitor> visitors = [];
    private readonly LinkedList<Visitor>[] byState = [new(), new(), new()];
    private readonly TmsiPool tmsis = new(domain, context.Random);

    public int Count => visitors.Count;

    public Visitor? Find(Imsi imsi) => visitors.GetValueOrDefault(imsi);

    public Visitor? Find(Tmsi tmsi) => tmsis.HolderOf(tmsi);

    /// <summary>The records in one state, oldest first.</summary>
    public IReadOnlyCollection<Visitor> In(VisitorState state) => byState[(int)state];

    internal Visitor? Oldest(VisitorState state) => byState[(int)state].First?.Value;

    /// <summary>Adds a record as retained.</summary>
    internal Visitor Add(Imsi imsi, DataCopy copy)
    {
        var visitor = new Visitor(imsi, copy);
        visitors.Add(imsi, visitor);
        SetState(visitor, VisitorState.Retained);
        return visitor;
    }

    /// <summary>Makes a record the newest in a state. A retained record needs no TMSI, and frees it.</summary>
    internal void SetState(Visitor visitor, VisitorState state)
    {
        visitor.Place.List?.Remove(visitor.Place);
        byState[(int)state].AddLast(visitor.Place);
        (visitor.State, visitor.LastContact) = (state, context.Loop.Elapsed);
        if (state == VisitorState.Retained)
        {
            tmsis.Free(visitor);
        }
    }

    internal void AllocateTmsi(Visitor visitor) => tmsis.Allocate(visitor);

    internal void Remove(Visitor visitor)
    {
        visitors.Remove(visitor.Imsi);
        visitor.Place.List?.Remove(visitor.Place);
        tmsis.Free(visitor);
    }
}
