using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>Where a subscriber is registered in one domain, and what that node is still owed.</summary>
public sealed record Registration(ServingNode Node)
{
    /// <summary>
    /// Counts location updates, so that a late answer is not taken for one about a newer registration.
    /// </summary>
    public ushort Serial { get; init; }

    /// <summary>The parts of the data that changed and that the node has not acknowledged.</summary>
    public DataParts Unconfirmed { get; init; } = DataParts.None;

    /// <summary>
    /// Set by a restore from backup: nobody knows what the node holds, so no update may carry an age.
    /// </summary>
    public bool AgeWithheld { get; init; }

    /// <summary>The subscriber may no longer use the node, which has yet to acknowledge the cancel.</summary>
    public bool Withdrawn { get; init; }

    /// <summary>That cancel is for a move, as when a roamer leaves a GLR, so the node may retain the data.</summary>
    public bool Moved { get; init; }

    /// <summary>
    /// The node holds no record to update. It will ask for the data before it serves the mobile again.
    /// </summary>
    public bool RecordLost { get; init; }

    /// <summary>The "MS purged" flag (TS 23.008): calls and texts treat the mobile as not reachable.</summary>
    public bool Purged { get; init; }

    /// <summary>The node reported that the subscriber may use none of its area.</summary>
    public bool AreaRestricted { get; init; }

    /// <summary>Set by a restore from backup, until the node has been sent a reset.</summary>
    public bool ResetOwed { get; init; }

    public bool IsOwedAMessage => Withdrawn || (!Unconfirmed.IsEmpty && !RecordLost);

    /// <summary>Whether no location update has come between the two.</summary>
    public bool IsSameUpdateAs(Registration? other) => Serial == other?.Serial && Node == other.Node;
}
