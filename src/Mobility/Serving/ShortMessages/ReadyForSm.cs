using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// The short message alert procedure of a serving node (TS 29.002 clause 23.4, TS 23.040 clause 3.2.8).
/// </summary>
internal static class ReadyForSm
{
    /// <summary>After a contact, tells the HLR if the mobile can now take the messages that it missed.</summary>
    public static void SendIfDue(ServingSide side, Visitor visitor)
    {
        var memoryAvailable = visitor is { RefusedForMemory: true, MemoryFull: false };
        if (!memoryAvailable && !visitor.MessagesWaiting)
        {
            return;
        }

        // Either reason clears the HLR's not-reachable flag.
        visitor.MessagesWaiting = false;
        visitor.RefusedForMemory &= !memoryAvailable;
        Send(side, visitor, memoryAvailable);
    }

    private static void Send(ServingSide side, Visitor visitor, bool memoryAvailable)
    {
        var argument = new ReadyForSmArg
        {
            Imsi = visitor.Imsi,
            AlertReason = memoryAvailable ? AlertReason.MemoryAvailable : AlertReason.MsPresent,
            AlertReasonIndicator = side.IsPacket,
        };
        side.Reports.ToHlr(Operations.ReadyForSm, visitor.Imsi, argument, lost: () =>
        {
            visitor.RefusedForMemory |= memoryAvailable;
            visitor.MessagesWaiting |= !memoryAvailable;
        });
    }
}
