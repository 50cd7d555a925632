using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;

namespace SuperChargerMap.Hlr.Location;

/// <summary>The HLR's end of the location management operations (TS 29.002 clause 19.1).</summary>
internal sealed class LocationManagement(HomeSide<Subscriber> home)
{
    private readonly SuperChargedLocationUpdatingHlr<Subscriber> updating = new(home);
    private readonly UpdateLocationRes circuitResult = new() { HlrNumber = home.Context.Number };
    private readonly UpdateGprsLocationRes packetResult = new() { HlrNumber = home.Context.Number };

    public void Serve(StoreGuard map)
    {
        map.Serve(Operations.RestoreData, RestoreDataAsync);
        map.Serve(Operations.UpdateLocation, async request =>
        {
            await updating.RunAsync(MapLocationRequest.From(request, home.Policy));
            return circuitResult;
        });
        map.Serve(Operations.UpdateGprsLocation, async request =>
        {
            await updating.RunAsync(MapLocationRequest.From(request, home.Policy));
            return packetResult;
        });
        map.Serve(Operations.PurgeMs, async request =>
        {
            var node = PurgeMsHlr.SenderOf(request.Argument);
            return PurgeMsHlr.ResultFor(node, await home.PurgeAsync(request.Argument.Imsi, node));
        });
    }

    private async Task<RestoreDataRes> RestoreDataAsync(MapRequest<RestoreDataArg> request)
    {
        var registered = (await home.FindAsync(request.Argument.Imsi))?.Cs?.Node;
        try
        {
            var subscriber = await updating.RestoreDataAsync(MapLocationRequest.From(request, home.Policy, registered));
            return new RestoreDataRes { HlrNumber = home.Context.Number, MsNotReachable = subscriber.Waiting.Mnrf };
        }
        catch (MapErrorException refusal) when (refusal.Error == MapErrors.RoamingNotAllowed)
        {
            // The operation lacks that error. This one also makes the VLR delete its record.
            throw new MapErrorException(MapErrors.UnknownSubscriber);
        }
    }
}
