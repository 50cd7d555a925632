using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>The order is that of eviction.</summary>
public enum VisitorState : byte
{
    /// <summary>The mobile has left, or its update failed. The record is a copy of the data, not a registration.</summary>
    Retained,
    Detached,
    Attached,
}

/// <summary>Subscriber data with the age that the HLR gave it. They only ever change together.</summary>
public readonly record struct DataCopy(SubscriberData Data, AgeIndicator? Age)
{
    /// <summary>An insertion without an age drops the age: the HLR's data has moved on from what it stood for.</summary>
    /// <exception cref="MapErrorException">The data would be invalid or too long.</exception>
    public DataCopy Insert(InsertSubscriberDataArg insertion)
    {
        try
        {
            return new DataCopy(Data.Insert(insertion), insertion.SuperChargerSupportedInHlr);
        }
        catch (BerException)
        {
            throw new MapErrorException(MapErrors.UnexpectedDataValue);
        }
    }

    /// <summary>A deletion has no field for an age, and so always drops it.</summary>
    public DataCopy Delete(DeleteSubscriberDataArg deletion) => new(Data.Delete(deletion), null);

    public DataCopy WithoutAge() => this with { Age = null };
}

/// <summary>A serving node's record of one subscriber. <see cref="VisitorStore"/> sets its state and its TMSI.</summary>
public sealed class Visitor
{
    internal Visitor(Imsi imsi, DataCopy copy)
    {
        (Imsi, Copy) = (imsi, copy);
        Place = new LinkedListNode<Visitor>(this);
    }

    public Imsi Imsi { get; }

    public DataCopy Copy { get; internal set; }

    public SubscriberData Data => Copy.Data;

    public VisitorState State { get; internal set; }

    public Area Area { get; internal set; }

    public Tmsi? Tmsi { get; internal set; }

    /// <summary>The number that the HLR gave in its last result.</summary>
    public NodeNumber? Hlr { get; internal set; }

    /// <summary>Whether the last download had an age, and this node uses Super-Charger (TS 23.116 clause 5.1).</summary>
    public bool SuperCharged { get; internal set; }

    /// <summary>
    /// The last update at the HLR succeeded, and neither node has restarted since, so the HLR knows what this record
    /// holds. Otherwise its next change would rest on other data, and the age that comes with it is not taken.
    /// </summary>
    public bool ConfirmedInHlr { get; internal set; }

    /// <summary>When the state was last set, on the loop's clock.</summary>
    public TimeSpan LastContact { get; internal set; }

    internal LinkedListNode<Visitor> Place { get; }
}
