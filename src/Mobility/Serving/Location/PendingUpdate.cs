using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>What a node wants of the HLR.</summary>
internal enum DataRequest
{
    Update,

    /// <summary>An update of which the previous node does not know.</summary>
    InformPrevious,

    /// <summary>The data, whatever the node has retained (TS 29.002 clause 8.10.3.3).</summary>
    Restore,
}

/// <summary>
/// What arrives for a subscriber while the HLR is deciding a location update. None of it touches the record until the
/// update succeeds, and then it is stored as one step.
/// </summary>
internal sealed class PendingUpdate(ServingSide side, Imsi imsi)
{
    private const int MostChanges = 64;

    private readonly List<Func<DataCopy, DataCopy>> changes = [];
    private DataCopy? offered;
    private DataCopy? download;
    private bool spoiled;
    private bool missedAChange;
    private bool hlrRestarted;
    private CancelLocationArg? cancel;

    /// <summary>Readies a dialogue for the download, and says what to ask for.</summary>
    public HlrUpdateRequest Begin(MapDialogue dialogue, DataRequest asking)
    {
        dialogue.Serve(Operations.InsertSubscriberData, request => Task.FromResult(OnSegment(request.Argument)));
        dialogue.Serve(Operations.ForwardCheckSsIndication, _ => Task.FromResult(Nothing.Value));
        download = null;

        var request = new HlrUpdateRequest(imsi, side.Options.CamelPhaseBits());
        if (!side.Options.SuperCharger || dialogue.Version < 3)
        {
            offered = null;
            return request;
        }

        // A skipped download would give the node no ISD to answer, so a copy with something to report is not offered.
        var copy = asking == DataRequest.Restore ? null : side.Visitors.Find(imsi)?.Copy;
        offered = copy is { Age: not null, Data: var data } && !side.Support.HasReportOn(data) ? copy : null;
        return request with
        {
            SuperCharger = new() { SubscriberDataStored = offered?.Age, SendSubscriberData = offered is null },
            InformPreviousNetworkEntity = asking == DataRequest.InformPrevious,
        };
    }

    /// <summary>
    /// Takes a stand-alone change. It may have overtaken the update's result, and so applies after it.
    /// </summary>
    public void OnChange(Func<DataCopy, DataCopy> change)
    {
        if (changes.Count == MostChanges)
        {
            throw new MapErrorException(MapErrors.UnexpectedDataValue);
        }

        changes.Add(change);
    }

    public void OnCancel(CancelLocationArg argument) =>
        cancel = cancel?.CancellationType == CancellationType.SubscriptionWithdraw ? cancel : argument;

    /// <summary>The result may be from before the restart, and so confirms nothing.</summary>
    public void OnReset() => hlrRestarted = true;

    /// <summary>
    /// Stores the data and its age together. Null if the HLR did not send all the data that it had to.
    /// </summary>
    public Visitor? Commit(NodeNumber? hlr)
    {
        if (spoiled || (download ?? offered) is not { } copy)
        {
            return null;
        }

        var superCharged = side.Options.SuperCharger && copy.Age is not null;
        foreach (var change in changes)
        {
            copy = missedAChange ? change(copy).WithoutAge() : change(copy);
        }

        var visitor = side.Visitors.Find(imsi) ?? side.Database.Admit(imsi, copy);
        side.Visitors.SetCopy(visitor, superCharged ? copy : copy.WithoutAge());
        (visitor.SuperCharged, visitor.ConfirmedInHlr, visitor.Hlr) = (superCharged, !hlrRestarted, hlr);
        return visitor;
    }

    /// <summary>A cancel may have overtaken the result too. If it was older, the price is one more update.</summary>
    public void ApplyCancel()
    {
        if (cancel is not null)
        {
            SubscriberDataManagement.Cancel(side, imsi, cancel);
        }
    }

    /// <summary>A download builds on nothing, or a service withdrawn while the mobile was away would live on.</summary>
    private InsertSubscriberDataRes OnSegment(InsertSubscriberDataArg segment)
    {
        if (download is null)
        {
            // The changes so far may be older than the download. They are dropped, and the HLR resends any that were
            // newer; until the next update, no age that follows them can be trusted.
            missedAChange |= changes.Count > 0;
            changes.Clear();
        }

        var soFar = download ?? new DataCopy(SubscriberData.Empty, null);
        try
        {
            download = soFar.Insert(segment) with { Age = segment.SuperChargerSupportedInHlr ?? soFar.Age };
        }
        catch (MapErrorException)
        {
            spoiled = true;
            throw;
        }

        return side.Support.ReportOn(segment);
    }
}
