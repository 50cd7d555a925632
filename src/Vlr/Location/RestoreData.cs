using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Vlr.Location;

/// <summary>Fetches the data of a subscriber whose record was lost in a restart (TS 29.002 clause 8.10.3).</summary>
internal static class RestoreData
{
    /// <exception cref="Map.MapException">The restoration failed.</exception>
    public static async Task<Visitor> RunAsync(ServingSide side, Imsi imsi)
    {
        var notReachable = false;
        var visitor = await side.LocationUpdating.RestoreAsync(imsi, async (dialogue, request) =>
        {
            var argument = new RestoreDataArg { Imsi = imsi, VlrCapability = CircuitDomain.CapabilityOf(request) };
            var result = await dialogue.InvokeAsync(Operations.RestoreData, argument);
            notReachable = result.MsNotReachable;
            return result.HlrNumber;
        });
        visitor.MessagesWaiting |= notReachable;
        return visitor;
    }
}
