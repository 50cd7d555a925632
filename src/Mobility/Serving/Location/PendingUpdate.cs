using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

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

/// <summary>A serving node's update at the HLR, which may end without a download.</summary>
internal sealed class PendingUpdate(ServingSide side, Imsi imsi) : PendingDownload
{
    private DataCopy? offered;

    /// <summary>Readies a dialogue for the download, and says what to ask for.</summary>
    public HlrUpdateRequest Begin(MapDialogue dialogue, DataRequest asking)
    {
        dialogue.Serve(Operations.InsertSubscriberData, request =>
        {
            OnSegment(request.Argument);
            return Task.FromResult(side.Support.ReportOn(request.Argument));
        });
        dialogue.Serve(Operations.ForwardCheckSsIndication, _ => Task.FromResult(Nothing.Value));
        Download = null;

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
    /// Stores the data and its age together. Null if the HLR did not send all the data that it had to.
    /// </summary>
    public Visitor? Commit(NodeNumber? hlr)
    {
        if (IsSpoiled || (Download ?? offered) is not { } copy)
        {
            return null;
        }

        var superCharged = side.Options.SuperCharger && copy.Age is not null;
        copy = WithChanges(copy);
        var visitor = side.Visitors.Find(imsi) ?? side.Database.Admit(imsi, copy);
        side.Visitors.SetCopy(visitor, superCharged ? copy : copy.WithoutAge());
        (visitor.SuperCharged, visitor.Hlr) = (superCharged, hlr);

        // A dropped change may be the first half of an update whose second half, with the age, is still to come.
        visitor.ConfirmedInHlr = !HlrRestarted && !MissedAChange;
        return visitor;
    }

    /// <summary>A cancel may have overtaken the result too. If it was older, the price is one more update.</summary>
    public void ApplyCancel()
    {
        if (Cancel is not null)
        {
            SubscriberDataManagement.Cancel(side, imsi, Cancel);
        }
    }
}
