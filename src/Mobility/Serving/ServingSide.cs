using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>The part of a VLR or an SGSN that keeps visitors and their data, and its procedures.</summary>
public sealed class ServingSide
{
    public ServingSide(NodeContext context, ServingOptions options, ServingDomain domain)
    {
        (Context, Options, Domain) = (context, options, domain);
        Visitors = new VisitorStore(context, domain.Domain);
        Support = new ServiceSupport(options);
        Database = new DatabaseManagement(this);
        LocationUpdating = new LocationUpdating(this);
        new SubscriberDataManagement(this).Serve();
    }

    public NodeContext Context { get; }

    public ServingOptions Options { get; }

    public VisitorStore Visitors { get; }

    public LocationUpdating LocationUpdating { get; }

    public DatabaseManagement Database { get; }

    internal ServingDomain Domain { get; }

    internal ServiceSupport Support { get; }

    /// <summary>The updates that are waiting for the HLR.</summary>
    internal Dictionary<Imsi, PendingUpdate> Pending { get; } = [];

    /// <summary>The mobile has switched off. False if it is not registered here.</summary>
    public bool Detach(Imsi imsi)
    {
        if (Visitors.Find(imsi) is not { State: not VisitorState.Retained } visitor)
        {
            return false;
        }

        Visitors.SetState(visitor, VisitorState.Detached);
        return true;
    }

    /// <summary>Answers a neighbour that a mobile has moved to (TS 23.116 clause 5.4).</summary>
    public Identification? Identify(Tmsi tmsi)
    {
        if (Visitors.Find(tmsi) is not { } visitor)
        {
            return null;
        }

        // Without Super-Charger a cancel follows, and the record stays as it is until then.
        if (visitor.SuperCharged)
        {
            Release(visitor);
        }

        return new Identification(visitor.Imsi);
    }

    /// <summary>Ends a registration. The data is kept if both this node and the HLR use Super-Charger.</summary>
    internal void Release(Visitor visitor)
    {
        if (visitor.SuperCharged)
        {
            Visitors.SetState(visitor, VisitorState.Retained);
        }
        else
        {
            Visitors.Remove(visitor);
        }
    }
}
