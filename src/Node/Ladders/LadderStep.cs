using SuperChargerMap.Node.Decode;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Node.Ladders;

/// <summary>One end of a step: its point code in the routing label, and the title and SSN of its address.</summary>
internal sealed record Party(PointCode PointCode, string? Title, Subsystem? Subsystem);

/// <param name="Operation">The operation that is invoked or answered, if the capture shows which.</param>
/// <param name="Note">What matters most in it, such as "stored age 1a2b" or the name of an error.</param>
internal sealed record StepComponent(ComponentKind Kind, string? Operation, string? Note)
{
    /// <summary>Such as "updateLocation" or "updateLocation result".</summary>
    public string Name => Kind switch
    {
        ComponentKind.Invoke => Operation ?? "invoke",
        ComponentKind.Result => $"{Operation} result".TrimStart(),
        ComponentKind.Error => $"{Operation} error".TrimStart(),
        _ => $"{Operation} reject".TrimStart(),
    };
}

/// <summary>One TCAP message of a capture.</summary>
internal sealed record LadderStep(DateTimeOffset Time, Party From, Party To, TcapKind Kind, TracedDialogue Dialogue)
{
    public IReadOnlyList<StepComponent> Components { get; init; } = [];

    /// <summary>What there is to say of the message as a whole, such as the reason for an abort.</summary>
    public string? Note { get; init; }

    /// <summary>Whether SCCP could not deliver the message, so that this step is its way back.</summary>
    public bool IsReturned { get; init; }

    /// <summary>The M3UA messages that carried it: more than one if SCCP segmented it.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>The length of those M3UA messages together.</summary>
    public int Bytes { get; init; }

    /// <summary>The subscriber of the dialogue, even if only a later message names it.</summary>
    public Imsi? Imsi => Dialogue.Imsi;
}
