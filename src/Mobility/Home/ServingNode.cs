using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>A VLR or SGSN, as it described itself in a location update. Its subscribers share one instance.</summary>
public sealed record ServingNode
{
    public required Domain Domain { get; init; }

    /// <summary>The VLR or SGSN number. A node that speaks GSUP has a name instead.</summary>
    public NodeNumber? Number { get; init; }

    public string? GsupName { get; init; }

    public NodeNumber? Msc { get; init; }

    public Octets? GsnAddress { get; init; }

    /// <summary>Whether it and the home side both use Super-Charger (TS 23.116 clause 5.1).</summary>
    public bool SuperCharged { get; init; }

    /// <summary>
    /// Whether an SGSN may be sent the cancellation type initialAttachProcedure (TS 29.002 7.6.3.52).
    /// </summary>
    public bool KnowsInitialAttach { get; init; }

    public NodeAbilities Abilities { get; init; }

    /// <summary>The <see cref="Sharing.FrontEnds.Name"/> of the front end that took the update, if any.</summary>
    public int? Via { get; init; }

    /// <summary>Whether both describe one node, whose abilities may have changed in between.</summary>
    public bool IsSameNodeAs(ServingNode other) =>
        Domain == other.Domain && Number == other.Number && GsupName == other.GsupName;

    public override string ToString() => GsupName ?? $"{Number}";
}
