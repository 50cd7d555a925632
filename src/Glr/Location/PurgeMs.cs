using SuperChargerMap.Glr.Relaying;
using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;

namespace SuperChargerMap.Glr.Location;

/// <summary>Purge_MS_GLR (TS 23.119 clause 7.4).</summary>
internal sealed class PurgeMs(RoamerCache cache, Relay relay)
{
    public void Serve(StoreGuard map) => map.Serve(Operations.PurgeMs, request =>
    {
        cache.Homes.CheckNotLooped(request.Dialogue);
        var node = PurgeMsHlr.SenderOf(request.Argument);
        var key = new ProfileKey(request.Argument.Imsi, node.Domain);
        return cache.Turns.RunAsync(key, () => RunAsync(request, key, node));
    });

    private async Task<PurgeMsRes> RunAsync(MapRequest<PurgeMsArg> request, ProfileKey key, ServingNode node)
    {
        if (cache.Find(key.Imsi) is null or { Deleted: true })
        {
            throw new MapErrorException(MapErrors.UnknownSubscriber);
        }

        if (cache.RegistrationOf(key)?.Node.IsSameNodeAs(node) != true)
        {
            return PurgeMsHlr.ResultFor(node, purged: false);
        }

        // Even if no answer comes the HLR may have set its flag, which only an update clears.
        cache.StayOf(key)?.Confirmed = false;
        try
        {
            var result = await relay.PassAsync(request, Operations.PurgeMs, relay.ToHlr(key), cache.Homes.PurgeOf(key));
            await cache.DropAsync(key, Farewell.None);
            return result;
        }
        catch (MapErrorException)
        {
            await cache.DropAsync(key, Farewell.None);
            throw;
        }
    }
}
