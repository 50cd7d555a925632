using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>Why a node is cancelled, and where the mobile went if it moved.</summary>
public sealed record Cancellation(Imsi Imsi, CancellationType Type, ServingNode? NewNode = null)
{
    /// <summary>Whether the VLR may forward a waiting call to the new one; null if the HLR lacks MTRF.</summary>
    public bool? MtrfAuthorised { get; init; }

    public Octets? NewLmsi { get; init; }
}

/// <summary>
/// A stand-alone update: the node's whole data, the parts of it to send, and the messages that do so.
/// </summary>
public sealed record DataDelivery(Imsi Imsi, SubscriberData Data, DataUpdate Update)
{
    /// <summary>Called before each message. It throws if the rest must not be sent.</summary>
    public Action? BeforeMessage { get; init; }
}

/// <summary>The home side's way to serving nodes of one protocol. Failures are thrown as MAP exceptions.</summary>
public interface INodeChannel
{
    /// <returns>What the node reported about the regional subscription, if anything.</returns>
    Task<bool?> UpdateAsync(ServingNode node, DataDelivery delivery);

    Task CancelAsync(ServingNode node, Cancellation cancellation);

    /// <summary>False if it is known beforehand that a message would not get there.</summary>
    bool MayReach(ServingNode node) => true;
}

/// <summary>Picks the channel that a node registered through.</summary>
public sealed class NodeChannels(INodeChannel map)
{
    /// <summary>Set by a node that serves GSUP.</summary>
    public INodeChannel? Gsup { get; set; }

    /// <summary>Null for a GSUP node that registered before GSUP was turned off.</summary>
    internal INodeChannel? To(ServingNode node) => node.GsupName is null ? map : Gsup;
}
