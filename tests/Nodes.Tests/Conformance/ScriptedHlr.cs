using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.Conformance;

public enum HlrFault
{
    None,
    AlwaysSkips,
    NeverSkips,
    KeepsTheAgeAtAChange,
    CountsAgesFromOne,
    OmitsTheAge,
    AlwaysCancels,
    NeverCancels,
}

/// <summary>
/// A small HLR for the circuit domain, with one fault. Where the standard leaves a choice it chooses unlike ours: ages
/// of one octet, downloads in a burst with the age first, and the cancel before the download.
/// </summary>
internal sealed class ScriptedHlr
{
    private readonly Dictionary<Imsi, Entry> entries = [];
    private readonly MapStack map;
    private readonly HlrFault fault;
    private byte lastAge;

    public ScriptedHlr(Bench bench, HlrFault fault)
    {
        this.fault = fault;
        map = bench.Network.AddPeer("hlr", TestNetwork.HlrCode, Subsystem.Hlr);
        map.Serve(Operations.UpdateLocation, UpdateAsync);
        bench.Teach(OperatorAction.AddSubscriber, order => entries[order.Imsi] = new(DataOf(order), NextAge(null)));
        bench.Teach(OperatorAction.ChangeSubscriber, ChangeAsync);
        bench.Teach(OperatorAction.DeleteSubscriber, order => entries.Remove(order.Imsi));
    }

    public static NodeOptions Options => TestNetwork.Options<NodeOptions>(TestNetwork.HlrCode);

    private static SubscriberData DataOf(Order order) => Bench.SubscriptionOf(order).DataFor(Domain.Cs, order.Msisdn);

    private AgeIndicator? NextAge(AgeIndicator? old) => fault switch
    {
        HlrFault.OmitsTheAge => null,
        HlrFault.KeepsTheAgeAtAChange when old is not null => old,
        HlrFault.CountsAgesFromOne => AgeIndicator.From([(byte)((old?.Packed ?? 0) + 1)]),
        _ => AgeIndicator.From([++lastAge]),
    };

    private async Task ChangeAsync(Order order)
    {
        var old = entries[order.Imsi];
        var entry = entries[order.Imsi] = old with { Data = DataOf(order), Age = NextAge(old.Age) };
        var update = entry.Data.Update(entry.Data.Differences(old.Data), order.Imsi, entry.Age);
        foreach (var deletion in update.Deletions)
        {
            await map.CallAsync(Operations.DeleteSubscriberData, entry.Vlr!, deletion);
        }

        foreach (var insertion in update.Insertions)
        {
            await map.CallAsync(Operations.InsertSubscriberData, entry.Vlr!, insertion);
        }
    }

    private async Task<UpdateLocationRes> UpdateAsync(MapRequest<UpdateLocationArg> request)
    {
        var (imsi, vlr) = (request.Argument.Imsi, request.Dialogue.Remote);
        var entry = entries.GetValueOrDefault(imsi) ?? throw new MapErrorException(MapErrors.UnknownSubscriber);
        var offer = request.Argument.VlrCapability?.SuperChargerSupportedInServingNetworkEntity;
        var due = !entry.SuperCharged || request.Argument.InformPreviousNetworkEntity;
        var cancels = fault == HlrFault.AlwaysCancels || (due && fault != HlrFault.NeverCancels);
        if (cancels && entry.Vlr is { } previous && previous != vlr)
        {
            await map.CallAsync(Operations.CancelLocation, previous, new() { Identity = new() { Imsi = imsi } });
        }

        var skips = offer?.SubscriberDataStored is { } stored
            && (fault == HlrFault.AlwaysSkips || (stored == entry.Age && fault != HlrFault.NeverSkips));
        if (!skips)
        {
            var first = request.Dialogue.InvokeAsync(
                Operations.InsertSubscriberData, new() { SuperChargerSupportedInHlr = entry.Age });
            await request.Dialogue.InvokeAsync(Operations.InsertSubscriberData, entry.Data.Fields);
            await first;
        }

        entries[imsi] = entry with { Vlr = vlr, SuperCharged = offer is not null };
        return new UpdateLocationRes { HlrNumber = Options.Number };
    }

    private sealed record Entry(
        SubscriberData Data, AgeIndicator? Age, SccpAddress? Vlr = null, bool SuperCharged = false);
}
