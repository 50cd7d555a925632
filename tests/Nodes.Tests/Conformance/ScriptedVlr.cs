using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Vlr;

namespace SuperChargerMap.Nodes.Tests.Conformance;

public enum VlrFault
{
    None,
    MergesDownloads,
    NeverOffersItsAge,
    AlwaysPurges,
    NeverPurges,
    KeepsDataOfUnknownSubscribers,
    ServesAfterAFailedUpdate,
    StoresEachSegmentAtOnce,
    KeepsTheAgeAtAnAgelessChange,
    TrustsItsRegistration,
}

/// <summary>A small VLR with one fault. It calls the HLR by its number, and reports only the detach.</summary>
internal sealed class ScriptedVlr
{
    private readonly Dictionary<Imsi, Entry> entries = [];
    private readonly MapStack map;
    private readonly SccpAddress hlr;
    private readonly VlrFault fault;

    public ScriptedVlr(Bench bench, VlrFault fault)
    {
        this.fault = fault;
        hlr = TestNetwork.NumberOf(bench.TesterCode).At(Subsystem.Hlr);
        map = bench.Network.Attach("vlr", Options, VlrRole.Subsystems).Map;
        map.Serve(Operations.InsertSubscriberData, request => Change<InsertSubscriberDataRes>(
            request.Argument.Imsi!.Value,
            data => data.Insert(request.Argument),
            request.Argument.SuperChargerSupportedInHlr));
        map.Serve(Operations.DeleteSubscriberData, request => Change<DeleteSubscriberDataRes>(
            request.Argument.Imsi, data => data.Delete(request.Argument), age: null));
        map.Serve(Operations.CancelLocation, request =>
        {
            entries.GetValueOrDefault(request.Argument.Identity.Imsi!.Value)?.Registered = false;
            return Task.FromResult(new CancelLocationRes());
        });
        map.Serve(Operations.MtForwardSm, request => Find(request.Argument.SmRpDa.Imsi!.Value).Registered
            ? Task.FromResult(new MtForwardSmRes())
            : throw new MapErrorException(MapErrors.UnidentifiedSubscriber));
        bench.Teach(OperatorAction.UpdateLocation, order => UpdateAsync(order.Imsi));
        bench.Teach(OperatorAction.Detach, order => DetachAsync(order.Imsi));
        bench.Teach(OperatorAction.Evict, order => EvictAsync(order.Imsi));
    }

    public static NodeOptions Options =>
        TestNetwork.Options<VlrOptions>(TestVlr.CodeOf(1), "areas: [001-01-1]", "home_networks: []");

    private Entry Find(Imsi imsi) =>
        entries.GetValueOrDefault(imsi) ?? throw new MapErrorException(MapErrors.UnidentifiedSubscriber);

    private Task<TResult> Change<TResult>(Imsi imsi, Func<SubscriberData, SubscriberData> change, AgeIndicator? age)
        where TResult : new()
    {
        var entry = Find(imsi);
        entry.Data = change(entry.Data);
        entry.Age = age ?? (fault == VlrFault.KeepsTheAgeAtAnAgelessChange ? entry.Age : null);
        return Task.FromResult(new TResult());
    }

    private async Task UpdateAsync(Imsi imsi)
    {
        var entry = entries[imsi] = entries.GetValueOrDefault(imsi) ?? new Entry();
        if (entry.Registered && fault == VlrFault.TrustsItsRegistration)
        {
            return;
        }

        try
        {
            var download = await map.ConverseAsync(
                ApplicationContexts.NetworkLocUp, hlr, dialogue => AskAsync(dialogue, imsi, entry));
            entries[imsi] = download ?? entry;
            entries[imsi].Registered = true;
        }
        catch (MapErrorException refusal)
        {
            entry.Registered = fault == VlrFault.ServesAfterAFailedUpdate;
            if (refusal.Error == MapErrors.RoamingNotAllowed
                || (refusal.Error == MapErrors.UnknownSubscriber && fault != VlrFault.KeepsDataOfUnknownSubscribers))
            {
                entries.Remove(imsi);
            }
        }
    }

    private async Task<Entry?> AskAsync(MapDialogue dialogue, Imsi imsi, Entry retained)
    {
        Entry? download = null;
        dialogue.Serve(Operations.InsertSubscriberData, request =>
        {
            download ??= new Entry { Data = fault == VlrFault.MergesDownloads ? retained.Data : SubscriberData.Empty };
            download.Data = download.Data.Insert(request.Argument);
            download.Age ??= request.Argument.SuperChargerSupportedInHlr;
            if (fault == VlrFault.StoresEachSegmentAtOnce)
            {
                entries[imsi] = download;
            }

            return Task.FromResult(new InsertSubscriberDataRes());
        });
        var age = fault == VlrFault.NeverOffersItsAge ? null : retained.Age;
        await dialogue.InvokeAsync(Operations.UpdateLocation, new()
        {
            Imsi = imsi,
            MscNumber = Options.Number,
            VlrNumber = Options.Number,
            VlrCapability = new()
            {
                SupportedCamelPhases = BitString.Of(0, 1, 2),
                SuperChargerSupportedInServingNetworkEntity =
                    new() { SubscriberDataStored = age, SendSubscriberData = age is null },
            },
            InformPreviousNetworkEntity = true,
        });
        return download;
    }

    private Task DetachAsync(Imsi imsi) => entries[imsi].Data is { MCsi: { } csi } data
        ? map.CallAsync(Operations.NoteMmEvent, csi.GsmScf.At(Subsystem.GsmScf), new()
        {
            ServiceKey = csi.ServiceKey,
            EventMet = [(byte)MobilityEvent.MsImsiDetach],
            Imsi = imsi,
            Msisdn = data.Msisdn!.Value,
        })
        : Task.CompletedTask;

    private Task EvictAsync(Imsi imsi)
    {
        entries.Remove(imsi, out var entry);
        return fault == VlrFault.AlwaysPurges || (entry!.Age is null && fault != VlrFault.NeverPurges)
            ? map.CallAsync(Operations.PurgeMs, hlr, new() { Imsi = imsi, VlrNumber = Options.Number })
            : Task.CompletedTask;
    }

    private sealed class Entry
    {
        public SubscriberData Data { get; set; } = SubscriberData.Empty;

        public AgeIndicator? Age { get; set; }

        public bool Registered { get; set; }
    }
}
