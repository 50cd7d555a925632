using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Vlr.Location;

/// <summary>Both ends of sendIdentification (TS 29.002 clause 8.1.4).</summary>
internal static class SendIdentification
{
    public static async Task<Identification?> AskAsync(
        MapStack map, VlrOptions options, NodeNumber previousVlr, Area previousArea, Tmsi tmsi)
    {
        var argument = new SendIdentificationArg
        {
            Tmsi = tmsi,
            NumberOfRequestedVectors = MobileAuthentication.MostVectors,
            SegmentationProhibited = true,
            PreviousLai = previousArea.Lai,
        };
        if (options.MtRoamingForwarding)
        {
            var own = options.Number;
            argument = argument with { MtRoamingForwardingSupported = true, MscNumber = own, NewVlrNumber = own };
        }

        try
        {
            var result = await map.CallAsync(Operations.SendIdentification, previousVlr.At(Subsystem.Vlr), argument);
            return result.Imsi is { } imsi ? new Identification(imsi, result.AuthenticationSetList) : null;
        }
        catch (MapException)
        {
            // The update goes on, and asks the HLR to tell the previous VLR instead.
            return null;
        }
    }

    /// <param name="hasCallToForward">
    /// Whether MT Roaming Forwarding may bring a subscriber's call to the new VLR.
    /// </param>
    public static void Serve(ServingSide side, Func<Imsi, bool> hasCallToForward) =>
        side.Context.Map.Serve(Operations.SendIdentification, request =>
        {
            var known = side.Identify(request.Argument.Tmsi, request.Argument.NumberOfRequestedVectors ?? 0)
                ?? throw new MapErrorException(MapErrors.UnidentifiedSubscriber);
            return Task.FromResult(new SendIdentificationRes
            {
                Imsi = known.Imsi,
                AuthenticationSetList = known.Vectors,
                MtCallPendingFlag = request.Argument.MtRoamingForwardingSupported && hasCallToForward(known.Imsi),
            });
        });
}
