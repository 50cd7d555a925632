using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Location updating in the serving network entity (TS 23.116 clause 5.2.2.1), for both domains.</summary>
public sealed class LocationUpdating
{
    private readonly ServingSide side;
    private readonly Dictionary<Imsi, Task> running = [];

    internal LocationUpdating(ServingSide side) => this.side = side;

    /// <summary>Runs a mobile's request, after any earlier one of the same mobile.</summary>
    public async Task<UpdateOutcome> RunAsync(Imsi imsi, MobileRequest request)
    {
        while (running.TryGetValue(imsi, out var earlier))
        {
            await earlier;
        }

        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        running[imsi] = done.Task;
        try
        {
            return await UpdateAsync(imsi, request);
        }
        finally
        {
            running.Remove(imsi);
            done.SetResult();
        }
    }

    private static UpdateOutcome Rejection(MapException failure) => UpdateOutcome.Rejected(
        failure is MapErrorException { Error.Name: var name } ? name : "networkFailure", failure.Message);

    private async Task<UpdateOutcome> UpdateAsync(Imsi imsi, MobileRequest request)
    {
        // A record is a registration only for a mobile that has not been away, whether or not anyone said that it left.
        var stayed = request.Origin is { } origin && side.Options.Areas.Contains(origin);
        if (stayed && side.Visitors.Find(imsi) is { State: not VisitorState.Retained, ConfirmedInHlr: true } registered)
        {
            return Accept(registered, request);
        }

        if (HomeNetwork.HlrOf(imsi, side.Options.HomeNetworks) is not { } hlr)
        {
            return UpdateOutcome.Rejected(MapErrors.RoamingNotAllowed.Name, $"no entry of home_networks matches {imsi}");
        }

        var previousNodeKnows = !stayed && await TellPreviousNodeAsync(imsi, request);
        return await UpdateHlrAsync(imsi, request, hlr, informPrevious: !previousNodeKnows);
    }

    private async Task<bool> TellPreviousNodeAsync(Imsi imsi, MobileRequest request) =>
        request is { PreviousArea: { } area, Tmsi: { } tmsi }
        && (await side.Domain.IdentifyAsync(area, tmsi))?.Imsi == imsi;

    private async Task<UpdateOutcome> UpdateHlrAsync(Imsi imsi, MobileRequest request, SccpAddress hlr, bool informPrevious)
    {
        var update = side.Pending[imsi] = new PendingUpdate(side, imsi);
        try
        {
            var hlrNumber = await side.Context.Map.ConverseAsync(side.Domain.LocationUpdateContext, hlr, dialogue =>
                side.Domain.UpdateHlrAsync(dialogue, update.Begin(dialogue, informPrevious)));
            if (update.Commit(NodeNumber.From(hlrNumber)) is not { } visitor)
            {
                CheckUserErrorInServingNetworkEntity(imsi, null);
                return UpdateOutcome.Rejected("networkFailure", "the HLR accepted the update without a usable download");
            }

            return Accept(visitor, request);
        }
        catch (MapException failure)
        {
            CheckUserErrorInServingNetworkEntity(imsi, (failure as MapErrorException)?.Error);
            return Rejection(failure);
        }
        finally
        {
            side.Pending.Remove(imsi);
            update.ApplyCancel();
        }
    }

    /// <summary>Check_User_Error_In_Serving_Network_Entity: after a failed update the data is not valid.</summary>
    private void CheckUserErrorInServingNetworkEntity(Imsi imsi, MapError? error)
    {
        if (side.Visitors.Find(imsi) is not { } visitor)
        {
            return;
        }

        visitor.ConfirmedInHlr = false;
        if (error?.Code == MapErrors.UnknownSubscriber.Code || error?.Code == MapErrors.RoamingNotAllowed.Code)
        {
            side.Visitors.Remove(visitor);
        }
        else
        {
            side.Release(visitor);
        }
    }

    private UpdateOutcome Accept(Visitor visitor, MobileRequest request)
    {
        visitor.Area = request.Area;
        if (!side.Support.Allows(visitor.Data, request.Area))
        {
            side.Visitors.SetState(visitor, VisitorState.Detached);
            return UpdateOutcome.Rejected("areaNotAllowed", $"the regional subscription does not cover {request.Area}");
        }

        side.Visitors.SetState(visitor, VisitorState.Attached);
        if (request.Type == UpdateType.Normal || visitor.Tmsi is null)
        {
            side.Visitors.AllocateTmsi(visitor);
        }

        return new UpdateOutcome(Accepted: true) { Tmsi = visitor.Tmsi };
    }
}
