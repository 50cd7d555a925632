using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Map;

/// <summary>How one dialogue is opened.</summary>
public sealed record DialogueOptions
{
    /// <summary>The calling address, if not the stack's number at its first subsystem.</summary>
    public SccpAddress? From { get; init; }

    public AddressString? DestinationReference { get; init; }

    public AddressString? OriginationReference { get; init; }

    /// <summary>The highest version to propose.</summary>
    public int? MaxVersion { get; init; }

    /// <summary>
    /// The only version to propose. There is then no fallback: a refusal reaches the caller, with
    /// <see cref="MapDialogueException.OfferedVersion"/>.
    /// </summary>
    public int? Version { get; init; }
}
