using System.Text.Json.Serialization;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

public enum UpdateType
{
    Normal,
    Periodic,
    Attach,
}

/// <summary>A mobile's location update, routeing area update or attach, as the radio side would bring it.</summary>
public sealed record MobileRequest
{
    public required Area Area { get; init; }

    public Area? PreviousArea { get; init; }

    public Tmsi? Tmsi { get; init; }

    /// <summary>Null, like an absent member, gives a normal update.</summary>
    public UpdateType? Type { get => field ?? UpdateType.Normal; init; }

    public Cell? Cell { get; init; }

    /// <summary>
    /// The card that answers challenges. Without one, now or earlier, the mobile is taken to be genuine.
    /// </summary>
    public SimDescription? Sim { get; init; }

    /// <summary>The identity from the UIDN (TS 23.116 clause 5.6), for which MAP has no field.</summary>
    public Tmsi? Temsi { get; init; }

    internal bool OfFrontEnd { get; init; }

    /// <summary>
    /// Where the mobile was last registered, if that is known. It makes a periodic update or an attach only in the
    /// area that it has stored (TS 24.008 clause 4.4).
    /// </summary>
    internal Area? Origin => PreviousArea ?? (Type == UpdateType.Normal ? null : Area);
}

/// <summary>The answer to a mobile.</summary>
public sealed record UpdateOutcome(bool Accepted)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Tmsi? Tmsi { get; init; }

    /// <summary>The name of the HLR's MAP error, or of this node's own reason.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cause { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Detail { get; init; }

    internal static UpdateOutcome Rejected(string cause, string detail) =>
        new(false) { Cause = cause, Detail = detail };

    internal static UpdateOutcome Rejected(MapException failure) => failure switch
    {
        MapErrorException { Error.Name: var name } => Rejected(name, failure.Message),
        MapDialogueException { Reason: DialogueFailure.Overload } => Rejected("congestion", failure.Message),
        _ => Rejected("networkFailure", failure.Message),
    };
}
