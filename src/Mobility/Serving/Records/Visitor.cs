using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>The order is that of eviction.</summary>
public enum VisitorState : byte
{
    /// <summary>
    /// The mobile has left, or its update failed. The record is a copy of the data, not a registration.
    /// </summary>
    Retained,
    Detached,
    Attached,
}

/// <summary>Subscriber data with the age that the HLR gave it. They only ever change together.</summary>
public readonly record struct DataCopy(SubscriberData Data, AgeIndicator? Age)
{
    /// <summary>
    /// An insertion without an age drops the age: the HLR's data has moved on from what it stood for.
    /// </summary>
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

    public DataCopy For(NodeAbilities node) => this with { Data = Data.For(node) };

    public DataCopy WithoutAge() => this with { Age = null };
}

/// <summary>
/// A serving node's record of one subscriber. <see cref="VisitorStore"/> sets its state and its TMSI.
/// </summary>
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

    public bool IsRegistered => State != VisitorState.Retained;

    /// <summary>In a call or with a PDP context: see <see cref="VisitorStore.MarkBusy"/>.</summary>
    public bool IsBusy => Presence?.Holds > 0;

    /// <summary>The registration has ended, even if the record still waits for the HLR's cancel.</summary>
    public bool HasLeft { get; internal set; }

    /// <summary>The mobile is a front end's, and not simulated here.</summary>
    public bool OfFrontEnd { get; internal set; }

    /// <summary>The regional subscription does not cover <see cref="Area"/>.</summary>
    public bool AreaRestricted { get; internal set; }

    /// <summary>An SGSN has given up paging the mobile until it is heard again.</summary>
    public bool NotReachableForPaging { get; internal set; }

    /// <summary>
    /// MNRF or MNRG: the HLR has messages waiting, and wants to hear of the next contact (TS 23.040).
    /// </summary>
    public bool MessagesWaiting { get; set; }

    public Area Area { get; internal set; }

    public Tmsi? Tmsi { get; internal set; }

    /// <summary>Stays with retained data, until an update brings another (TS 23.116 clause 5.6).</summary>
    public Tmsi? Temsi { get; internal set; }

    /// <summary>The number that the HLR gave in its last result.</summary>
    public NodeNumber? Hlr { get; internal set; }

    /// <summary>
    /// Whether the last download had an age, and this node uses Super-Charger (TS 23.116 clause 5.1).
    /// </summary>
    public bool SuperCharged { get; internal set; }

    /// <summary>
    /// The last update at the HLR succeeded, and neither node has restarted since, so the HLR knows what this record
    /// holds. Otherwise its next change would rest on other data, and the age that comes with it is not taken.
    /// </summary>
    public bool ConfirmedInHlr { get; internal set; }

    /// <summary>When the state was last set, on the loop's clock.</summary>
    public TimeSpan LastContact { get; internal set; }

    internal LinkedListNode<Visitor> Place { get; }

    /// <summary>False for a restored record, until the mobile is heard (TS 23.007 clause 3.1).</summary>
    internal bool ConfirmedByRadio { get; set; }

    /// <summary>The record was read from disk, and nothing has said since where the mobile is.</summary>
    internal bool Reloaded { get; set; }

    internal bool MemoryFull { get; set; }

    /// <summary>The mobile has refused a message, and so will say when it has room (TS 23.040 clause 10.3).</summary>
    internal bool RefusedForMemory { get; set; }

    internal SimulatedSim? Sim { get; set; }

    internal Presence? Presence { get; set; }

    /// <summary>Gives the unused vectors away. Those beyond <paramref name="most"/> are discarded.</summary>
    public AuthenticationSetList? TakeVectors(int most)
    {
        var vectors = Presence?.UnusedVectors.Take(..Math.Max(most, 0));
        Presence?.UnusedVectors = null;
        return vectors;
    }

    internal Presence EnsurePresence() => Presence ??= new Presence();
}
