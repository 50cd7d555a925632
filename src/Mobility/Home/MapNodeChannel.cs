using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Mobility.Home;

/// <summary>Stand-alone updates and cancels in MAP.</summary>
public sealed class MapNodeChannel(MapStack map) : INodeChannel
{
    /// <summary>Where a node is called: the number from its location update (TS 29.002 clause 6.1.3.4.2).</summary>
    public static SccpAddress AddressOf(ServingNode node) =>
        (node.Number ?? throw new ArgumentException($"{node} does not speak MAP.", nameof(node)))
        .At(node.Domain == Domain.Cs ? Subsystem.Vlr : Subsystem.Sgsn);

    /// <summary>Sends the segments one by one, so the last goes out only after the others were acknowledged.</summary>
    /// <returns>What the node reported about the regional subscription, if anything.</returns>
    public static async Task<bool?> InsertAsync(
        MapDialogue dialogue,
        IReadOnlyList<InsertSubscriberDataArg> segments,
        Action<InsertSubscriberDataRes>? answered)
    {
        bool? restricted = null;
        foreach (var segment in segments)
        {
            var result = await dialogue.InvokeAsync(Operations.InsertSubscriberData, segment);
            answered?.Invoke(result);
            restricted = AreaRestricted(segment, result) ?? restricted;
        }

        return restricted;
    }

    public Task<bool?> UpdateAsync(ServingNode node, DataDelivery delivery) => UpdateAsync(node, delivery, null);

    /// <param name="answered">Gets the node's answer to each insertion.</param>
    public async Task<bool?> UpdateAsync(
        ServingNode node, DataDelivery delivery, Action<InsertSubscriberDataRes>? answered)
    {
        // Each message has a dialogue of its own, since some VLRs close a stand-alone dialogue with their first answer.
        bool? restricted = null;
        foreach (var deletion in delivery.Update.Deletions)
        {
            delivery.BeforeMessage?.Invoke();
            await map.CallAsync(Operations.DeleteSubscriberData, AddressOf(node), deletion);
            restricted = deletion.RegionalSubscriptionIdentifier is null ? restricted : false;
        }

        foreach (var insertion in delivery.Update.Insertions)
        {
            delivery.BeforeMessage?.Invoke();
            var result = await map.CallAsync(Operations.InsertSubscriberData, AddressOf(node), insertion);
            answered?.Invoke(result);
            restricted = AreaRestricted(insertion, result) ?? restricted;
        }

        return restricted;
    }

    public Task CancelAsync(ServingNode node, Cancellation cancellation) =>
        map.CallAsync(Operations.CancelLocation, AddressOf(node), new CancelLocationArg
        {
            Identity = new Identity { Imsi = cancellation.Imsi },
            CancellationType = cancellation.Type,
            MtrfSupportedAndAuthorized = cancellation.MtrfAuthorised == true,
            MtrfSupportedAndNotAuthorized = cancellation.MtrfAuthorised == false,
            NewMscNumber = cancellation.MtrfAuthorised == true ? cancellation.NewNode?.Msc : null,
            NewVlrNumber = cancellation.MtrfAuthorised == true ? cancellation.NewNode?.Number : null,
            NewLmsi = cancellation.MtrfAuthorised == true ? cancellation.NewLmsi : null,
        });

    /// <summary>Whether an answer says that the whole area is restricted. Null if the message had no zones.</summary>
    public static bool? AreaRestricted(InsertSubscriberDataArg sent, InsertSubscriberDataRes? result) =>
        sent.RegionalSubscriptionData is null
            ? null
            : result?.RegionalSubscriptionResponse == RegionalSubscriptionResponse.NetworkNodeAreaRestricted;
}
