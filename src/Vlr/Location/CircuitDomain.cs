using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Vlr.Location;

/// <summary>The VLR's messages for location management (TS 23.116 clause 6.1).</summary>
internal sealed class CircuitDomain(NodeContext context, VlrOptions options) : ServingDomain
{
    public override Domain Domain => Domain.Cs;

    public override ApplicationContext LocationUpdateContext => ApplicationContexts.NetworkLocUp;

    public static VlrCapability CapabilityOf(HlrUpdateRequest request) => new()
    {
        SupportedCamelPhases = request.CamelPhases.Length > 0 ? request.CamelPhases : null,
        SuperChargerSupportedInServingNetworkEntity = request.SuperCharger,
    };

    public override async Task<Identification?> IdentifyAsync(Area previousArea, Tmsi tmsi, MobileRequest request) =>
        options.Neighbours.FirstOrDefault(neighbour => neighbour.Areas.Contains(previousArea)) is { } previous
            ? await SendIdentification.AskAsync(context.Map, options, previous.Number, previousArea, tmsi)
            : null;

    public override async Task<AddressString> UpdateHlrAsync(MapDialogue dialogue, HlrUpdateRequest request)
    {
        var result = await dialogue.InvokeAsync(Operations.UpdateLocation, new UpdateLocationArg
        {
            Imsi = request.Imsi,
            MscNumber = context.Number,
            VlrNumber = context.Number,
            VlrCapability = CapabilityOf(request) with { MtRoamingForwardingSupported = options.MtRoamingForwarding },

            // The old VLR forwards a call only on a cancel, so the HLR must not skip that.
            InformPreviousNetworkEntity = request.InformPreviousNetworkEntity
                || (options.MtRoamingForwarding && request.SuperCharger is not null),
        });
        return result.HlrNumber;
    }

    public override PurgeMsArg PurgeOf(Imsi imsi) => new() { Imsi = imsi, VlrNumber = context.Number };
}
