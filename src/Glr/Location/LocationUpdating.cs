using System.Diagnostics.Metrics;
using SuperChargerMap.Glr.Reaching;
using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Glr.Location;

/// <summary>The GLR's end of a visited node's updates (TS 23.119 clauses 7.2.1.1, 7.3.1, 7.6.3 and 7.13).</summary>
internal sealed class LocationUpdating(RoamerCache cache, GlrRestoration restoration, MessagesWaiting waiting)
{
    private readonly SuperChargedLocationUpdatingHlr<Roamer> asHlr = new(cache.Home);
    private readonly AddressConversion conversion = new(cache.Options);
    private readonly Counter<long> local = cache.Context.Meter.CreateCounter<long>(
        "scmap.glr.updates.local", description: "Location updates answered from the cache");

    private readonly Counter<long> relayed = cache.Context.Meter.CreateCounter<long>(
        "scmap.glr.updates.home", description: "Location updates sent to a home network, by reason");

    public void Serve(StoreGuard map)
    {
        map.Serve(Operations.UpdateLocation, UpdateLocationAsync);
        map.Serve(Operations.UpdateGprsLocation, UpdateGprsLocationAsync);
        map.Serve(Operations.RestoreData, RestoreDataAsync);
    }

    private async Task<UpdateLocationRes> UpdateLocationAsync(MapRequest<UpdateLocationArg> request)
    {
        var converted = conversion.Convert(request.Argument);
        await RunAsync(
            request,
            MapLocationRequest.From(request, cache.Home.Policy),
            AddressConversion.AbilitiesOf(converted),
            async hlr => (await hlr.InvokeAsync(Operations.UpdateLocation, converted)).HlrNumber);
        return new UpdateLocationRes { HlrNumber = cache.Context.Number };
    }

    private async Task<UpdateGprsLocationRes> UpdateGprsLocationAsync(MapRequest<UpdateGprsLocationArg> request)
    {
        var converted = conversion.Convert(request.Argument);
        await RunAsync(
            request,
            MapLocationRequest.From(request, cache.Home.Policy),
            AddressConversion.AbilitiesOf(converted),
            async hlr => (await hlr.InvokeAsync(Operations.UpdateGprsLocation, converted)).HlrNumber);
        return new UpdateGprsLocationRes { HlrNumber = cache.Context.Number };
    }

    private Task<bool> RunAsync(
        MapRequest request,
        MapLocationRequest location,
        Abilities abilities,
        Func<MapDialogue, Task<AddressString>> invoke)
    {
        cache.Homes.CheckNotLooped(request.Dialogue);
        var key = new ProfileKey(location.Imsi, location.Node.Domain);
        return cache.Turns.RunAsync(key, async () =>
        {
            // The node may have given up while an earlier update of the same mobile was running.
            if (!request.Dialogue.IsOpen)
            {
                throw new MapErrorException(MapErrors.SystemFailure);
            }

            var reason = Screening.ReasonToGoHome(cache, location, abilities);
            var given = reason is null ? cache.ProfileOf(key)! : SubscriberData.Empty;
            if ((reason ?? await AnswerFromCacheAsync(key, location)) is { } cause)
            {
                relayed.Add(1, KeyValuePair.Create("reason", (object?)cause));
                await new HomeUpdate(cache, asHlr, request.Dialogue, location, given).RunAsync(invoke, abilities);
                cache.Home.Metrics.DownloadsSent.Add(1);
            }

            request.AfterAnswer(() =>
            {
                waiting.AlertIfDue(key);
                restoration.ResetIfUnconfirmed(key);
            });
            return true;
        });
    }

    /// <returns>The reason to go home after all: only the HLR can react to what a node cannot give.</returns>
    private async Task<string?> AnswerFromCacheAsync(ProfileKey key, MapLocationRequest location)
    {
        var stay = cache.Touch(key);
        location.Answered = answer => stay.Restricted |= VisitedNodes.Restricts(answer);
        try
        {
            await asHlr.RunAsync(location);
        }
        catch (MapErrorException)
        {
            // The profile may have gone meanwhile, which is no reason to tell the mobile that it is unknown.
            throw new MapErrorException(MapErrors.SystemFailure);
        }

        local.Add(stay.Restricted ? 0 : 1);
        return stay.Restricted ? Screening.Restriction : null;
    }

    /// <summary>A VLR has restarted. A confirmed profile serves it, and any other is fetched again first.</summary>
    private Task<RestoreDataRes> RestoreDataAsync(MapRequest<RestoreDataArg> request)
    {
        cache.Homes.CheckNotLooped(request.Dialogue);
        var key = new ProfileKey(request.Argument.Imsi, Domain.Cs);
        return cache.Turns.RunAsync(key, async () =>
        {
            var stay = cache.StayOf(key) ?? throw new MapErrorException(MapErrors.UnknownSubscriber);
            var registered = cache.RegistrationOf(key)?.Node;
            var location = MapLocationRequest.From(request, cache.Home.Policy, registered);
            if (stay.Confirmed)
            {
                location.Answered = answer => stay.Restricted |= VisitedNodes.Restricts(answer);
                await asHlr.RestoreDataAsync(location);
            }
            else if (registered?.IsSameNodeAs(location.Node) == true)
            {
                await new HomeUpdate(cache, asHlr, request.Dialogue, location, SubscriberData.Empty).RunAsync(
                    async hlr =>
                    {
                        var converted = AddressConversion.Convert(request.Argument);
                        var result = await hlr.InvokeAsync(Operations.RestoreData, converted);
                        stay.NotReachable |= result.MsNotReachable;
                        return result.HlrNumber;
                    },
                    confirmedFor: null);
            }
            else
            {
                throw new MapErrorException(MapErrors.SystemFailure);
            }

            return new RestoreDataRes { HlrNumber = cache.Context.Number, MsNotReachable = stay.NotReachable };
        });
    }
}
