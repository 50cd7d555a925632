using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Glr.Location;

/// <summary>
/// The HLR's changes and cancels (TS 23.119 clauses 7.2.4 and 7.3.2). They take effect in the cache first, and the
/// home side then brings them to the serving node.
/// </summary>
internal sealed class SubscriberDataManagement(RoamerCache cache)
{
    public void Serve(StoreGuard map)
    {
        map.Serve(Operations.InsertSubscriberData, InsertAsync);
        map.Serve(Operations.DeleteSubscriberData, DeleteAsync);
        map.Serve(Operations.CancelLocation, CancelAsync);
    }

    private async Task<InsertSubscriberDataRes> InsertAsync(MapRequest<InsertSubscriberDataArg> request)
    {
        // The HLR may repeat data to hear the node's answer to it, so those parts are sent even if nothing changes.
        var insertion = request.Argument;
        var key = KeyOf(request, request.Dialogue.Subscriber(insertion.Imsi));
        await ChangeAsync(key, copy => copy.Insert(insertion), repeated: () =>
            new DataCopy(SubscriberData.Empty, null).Insert(insertion).Data.Differences(SubscriberData.Empty));
        return await cache.Nodes.AnswerAsync(key);
    }

    private async Task<DeleteSubscriberDataRes> DeleteAsync(MapRequest<DeleteSubscriberDataArg> request)
    {
        var deletion = request.Argument;
        var key = KeyOf(request, request.Dialogue.Subscriber(deletion.Imsi));
        await ChangeAsync(key, copy => copy.Delete(deletion), repeated: () => DataParts.None);
        if (deletion is { Unknown.Count: 0, ExtensionContainer: null })
        {
            await cache.Nodes.AnswerAsync(key);
            return new DeleteSubscriberDataRes();
        }

        // The cache cannot tell which of its elements this withdraws. The node may, and the next update goes home.
        cache.Pending.GetValueOrDefault(key)?.Spoil();
        cache.StayOf(key)?.Confirmed = false;
        await cache.Nodes.AnswerAsync(key);
        return cache.RegistrationOf(key) is { Node: var node }
            ? await cache.Context.Map.CallAsync(
                Operations.DeleteSubscriberData, MapNodeChannel.AddressOf(node), deletion)
            : new DeleteSubscriberDataRes();
    }

    private async Task<CancelLocationRes> CancelAsync(MapRequest<CancelLocationArg> request)
    {
        var cancel = request.Argument;
        var key = KeyOf(request, cancel.Subscriber());
        cache.Pending.GetValueOrDefault(key)?.OnCancel(cancel);
        var isWithdrawn = cancel.CancellationType == CancellationType.SubscriptionWithdraw;
        await cache.DropAsync(key, isWithdrawn ? Farewell.Withdrawn : Farewell.Moved);
        await cache.Nodes.AnswerAsync(key);
        return new CancelLocationRes();
    }

    private async Task ChangeAsync(ProfileKey key, Func<DataCopy, DataCopy> change, Func<DataParts> repeated)
    {
        var update = cache.Pending.GetValueOrDefault(key);
        update?.OnChange(change);
        if (cache.ProfileOf(key) is null)
        {
            _ = update ?? throw new MapErrorException(MapErrors.UnidentifiedSubscriber);
            return;
        }

        await cache.ChangeAsync(key, roamer =>
        {
            var before = roamer.DataIn(key.Domain);
            var after = change(new DataCopy(before, null)).Data;
            return after == before && roamer.RegistrationIn(key.Domain) is { } registration
                ? roamer.With(
                    key.Domain, registration with { Unconfirmed = registration.Unconfirmed.Union(repeated()) })
                : roamer.WithProfile(key.Domain, after);
        });
    }

    private ProfileKey KeyOf(MapRequest request, Imsi imsi) => new(imsi, cache.Homes.DomainOf(request.Dialogue));
}
