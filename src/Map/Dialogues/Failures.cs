using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map.Dialogues;

/// <summary>What the ways in which TCAP fails mean to MAP (TS 29.002 15.2.1 and table 16.1/1).</summary>
internal static class Failures
{
    /// <param name="isOpening">Whether the failure is the answer to our Begin.</param>
    public static MapDialogueException Explain(TcapFailure failure, MapDialogue dialogue, bool isOpening)
    {
        var offered = isOpening && dialogue.Version > 1 ? OfferedVersion(failure) : null;
        var reason = failure switch
        {
            { Kind: TcapFailureKind.Undeliverable } => DialogueFailure.Unreachable,
            { Cause: PAbortCause.ResourceLimitation } => DialogueFailure.Overload,
            { Kind: TcapFailureKind.ContextNotSupported or TcapFailureKind.Refused } => DialogueFailure.Refused,
            _ => offered is null ? DialogueFailure.Aborted : DialogueFailure.Refused,
        };
        var name = $"{dialogue.Context.Name} v{dialogue.Version}";
        return new MapDialogueException(reason, $"The {name} dialogue with {dialogue.Remote} failed: {failure.Detail}")
        {
            OfferedVersion = offered,
        };
    }

    private static int? OfferedVersion(TcapFailure failure) => failure switch
    {
        // The arc is not compared, because two contexts have another one in version 1.
        { Kind: TcapFailureKind.ContextNotSupported } =>
            ContextName.TryDecode(failure.Context, out _, out var version) ? version : null,

        // "Potential version incompatibility": these are the answers of a peer that knows no dialogue portion.
        { Cause: PAbortCause.IncorrectTransactionPortion } => 1,
        { Kind: TcapFailureKind.NoCommonDialoguePortion or TcapFailureKind.BareAbort } => 1,
        _ => null,
    };
}
