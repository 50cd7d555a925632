using SuperChargerMap.Gsup;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>Stand-alone updates and cancels in GSUP.</summary>
public sealed class GsupNodeChannel(GsupFrontEnd frontEnd) : INodeChannel
{
    public async Task<bool?> UpdateAsync(ServingNode node, DataDelivery delivery)
    {
        delivery.BeforeMessage?.Invoke();
        await InsertAsync(node, delivery.Imsi, delivery.Data);
        return null;
    }

    public bool MayReach(ServingNode node) => frontEnd.Find(node.GsupName!) is not null;

    /// <summary>An error is an answer too: a client gives one for a subscriber that it does not hold.</summary>
    public Task CancelAsync(ServingNode node, Cancellation cancellation) =>
        RequestAsync(node, new GsupMessage(GsupMessageType.LocationCancelRequest, cancellation.Imsi)
        {
            Domain = node.Domain.ToGsup(),
            CancelType = cancellation.Type == CancellationType.SubscriptionWithdraw
                ? GsupCancelType.SubscriptionWithdrawn
                : GsupCancelType.UpdateProcedure,
        });

    /// <exception cref="MapException">unidentifiedSubscriber if the client does not hold the subscriber.</exception>
    internal async Task InsertAsync(ServingNode node, Imsi imsi, SubscriberData data)
    {
        if (await RequestAsync(node, GsupData.InsertData(imsi, node.Domain, data)) is { IsError: true } error)
        {
            throw error.Cause == GsupCause.ImsiUnknown
                ? new MapErrorException(MapErrors.UnidentifiedSubscriber)
                : new MapDialogueException(DialogueFailure.Rejected, $"it refused Insert Data with {error.Cause}");
        }
    }

    private async Task<GsupMessage> RequestAsync(ServingNode node, GsupMessage request)
    {
        var client = frontEnd.Find(node.GsupName!)
            ?? throw new MapDialogueException(DialogueFailure.Unreachable, "no GSUP client of that name is connected");
        try
        {
            return await client.RequestAsync(request);
        }
        catch (GsupException failure)
        {
            throw new MapDialogueException(DialogueFailure.Timeout, failure.Message);
        }
    }
}
