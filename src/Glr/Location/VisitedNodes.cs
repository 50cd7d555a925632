using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;

namespace SuperChargerMap.Glr.Location;

/// <summary>
/// The home side's channel to the visited nodes. It also listens to their answers, which the HLR is waiting for
/// (TS 23.119 clause 7.2.4).
/// </summary>
internal sealed class VisitedNodes(RoamerCache cache) : INodeChannel
{
    private readonly MapNodeChannel channel = new(cache.Context.Map);
    private readonly Dictionary<ProfileKey, TaskCompletionSource<InsertSubscriberDataRes>> listeners = [];

    /// <summary>
    /// Whether a node's answer names something that it cannot give the subscriber (TS 29.002 8.8.1.3).
    /// </summary>
    public static bool Restricts(InsertSubscriberDataRes answer) => answer is not
    {
        TeleserviceList: null,
        BearerServiceList: null,
        SsList: null,
        OdbGeneralData: null,
        RegionalSubscriptionResponse: null,
    };

    /// <summary>
    /// What the node reports on the message that it is owed. Empty if it is owed none, or fails or is slow to answer:
    /// the message is stored and will be sent again, so the HLR has nothing to repeat.
    /// </summary>
    public async Task<InsertSubscriberDataRes> AnswerAsync(ProfileKey key)
    {
        if (cache.Find(key.Imsi)?.RegistrationIn(key.Domain) is not { IsOwedAMessage: true })
        {
            return new InsertSubscriberDataRes();
        }

        var listener = listeners.GetValueOrDefault(key) ?? (listeners[key] = new());
        using var patience = cache.Context.Loop.After(cache.Options.Map.ShortTimer, () =>
        {
            if (listeners.GetValueOrDefault(key) == listener)
            {
                listeners.Remove(key);
            }

            listener.TrySetResult(new InsertSubscriberDataRes());
        });
        return await listener.Task;
    }

    public async Task<bool?> UpdateAsync(ServingNode node, DataDelivery delivery)
    {
        var key = new ProfileKey(delivery.Imsi, node.Domain);
        var report = new InsertSubscriberDataRes();
        listeners.Remove(key, out var listener);
        try
        {
            return await channel.UpdateAsync(node, delivery, answer => report = Join(report, answer));
        }
        finally
        {
            cache.StayOf(key)?.Restricted |= Restricts(report);
            listener?.TrySetResult(report);
        }
    }

    public async Task CancelAsync(ServingNode node, Cancellation cancellation)
    {
        // The cancel after a move names the new node, and nobody waits for that one.
        TaskCompletionSource<InsertSubscriberDataRes>? listener = null;
        if (cancellation.NewNode is null)
        {
            listeners.Remove(new ProfileKey(cancellation.Imsi, node.Domain), out listener);
        }

        try
        {
            await channel.CancelAsync(node, cancellation);
        }
        finally
        {
            listener?.TrySetResult(new InsertSubscriberDataRes());
        }
    }

    private static InsertSubscriberDataRes Join(InsertSubscriberDataRes earlier, InsertSubscriberDataRes later) =>
        later with
        {
            TeleserviceList = later.TeleserviceList ?? earlier.TeleserviceList,
            BearerServiceList = later.BearerServiceList ?? earlier.BearerServiceList,
            SsList = later.SsList ?? earlier.SsList,
            OdbGeneralData = later.OdbGeneralData ?? earlier.OdbGeneralData,
            RegionalSubscriptionResponse = later.RegionalSubscriptionResponse ?? earlier.RegionalSubscriptionResponse,
            SupportedCamelPhases = later.SupportedCamelPhases ?? earlier.SupportedCamelPhases,
            OfferedCamel4Csis = later.OfferedCamel4Csis ?? earlier.OfferedCamel4Csis,
        };
}
