using System.Diagnostics.Metrics;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Invokes the operation during which the HLR may download the data, and gives the HLR's number.</summary>
public delegate Task<AddressString> HlrInvocation(MapDialogue dialogue, HlrUpdateRequest request);

/// <summary>The dialogue with the HLR in a location update or a restoration (TS 23.116 clause 5.2.2.1).</summary>
internal sealed class HlrUpdating(ServingSide side)
{
    private readonly Counter<long> downloaded =
        side.Context.Meter.StartCounter("scmap.updates.downloaded", "Updates at the HLR with a download");

    private readonly Counter<long> retained =
        side.Context.Meter.StartCounter("scmap.updates.retained", "Updates at the HLR on retained data");

    /// <summary>Fails at once where the update could not succeed, so that no other node is disturbed.</summary>
    public void CheckAdmission(Imsi imsi)
    {
        if (!side.Database.HasRoomFor(imsi))
        {
            throw Congestion();
        }
    }

    /// <param name="register">Runs in the same step that stores the data, before anything else can happen.</param>
    /// <exception cref="MapException">The update failed, and the record is no longer a registration.</exception>
    public async Task<T> RunAsync<T>(Imsi imsi, DataRequest asking, HlrInvocation invoke, Func<Visitor, T> register)
    {
        var hlr = HomeNetwork.RequireHlrOf(imsi, side.Options.HomeNetworks);
        var update = side.Pending[imsi] = new PendingUpdate(side, imsi);
        try
        {
            var hlrNumber = await side.Context.Map.ConverseAsync(
                side.Domain.LocationUpdateContext, hlr, dialogue => invoke(dialogue, update.Begin(dialogue, asking)));
            CheckAdmission(imsi);
            var visitor = update.Commit(NodeNumber.From(hlrNumber)) ?? throw new MapDialogueException(
                DialogueFailure.Aborted, "the HLR accepted the update without a usable download");
            (update.Download is null ? retained : downloaded).Add(1);
            return register(visitor);
        }
        catch (MapException failure)
        {
            CheckUserErrorInServingNetworkEntity(imsi, failure);
            throw;
        }
        finally
        {
            side.Pending.Remove(imsi);
            update.ApplyCancel();
        }
    }

    /// <summary>Check_User_Error_In_Serving_Network_Entity: after a failed update the data is not valid.</summary>
    private void CheckUserErrorInServingNetworkEntity(Imsi imsi, MapException failure)
    {
        if (side.Visitors.Find(imsi) is not { } visitor)
        {
            return;
        }

        visitor.ConfirmedInHlr = false;
        if (failure.EndsSubscription())
        {
            side.Delete(visitor, EndReason.Withdrawn);
        }
        else
        {
            side.Release(visitor, EndReason.UpdateFailed);
        }
    }

    private MapDialogueException Congestion() => new(
        DialogueFailure.Overload, $"all {side.Options.Capacity} records are of busy mobiles: raise capacity");
}
