using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>What the HLR sends unasked: changes (TS 23.116 clause 5.2.1) and cancels (clauses 5.2.3.1, 5.3).</summary>
internal sealed class SubscriberDataManagement(ServingSide side)
{
    public static void Cancel(ServingSide side, Imsi imsi, CancellationType type)
    {
        if (side.Visitors.Find(imsi) is not { } visitor)
        {
            return;
        }

        if (type == CancellationType.SubscriptionWithdraw)
        {
            side.Visitors.Remove(visitor);
        }
        else
        {
            side.Release(visitor);
        }
    }

    public void Serve()
    {
        var map = side.Context.Map;
        map.Serve(Operations.InsertSubscriberData, request => Task.FromResult(Insert(request, null)));
        map.Serve(Operations.DeleteSubscriberData, request => Task.FromResult(Delete(request.Argument)));
        map.Serve(Operations.CancelLocation, request => Task.FromResult(Cancel(request.Argument)));
    }

    private InsertSubscriberDataRes Insert(MapRequest<InsertSubscriberDataArg> request, Imsi? earlier)
    {
        // Only the first segment of a dialogue needs to name the subscriber.
        var insertion = request.Argument;
        var imsi = insertion.Imsi ?? earlier ?? throw new MapErrorException(MapErrors.DataMissing);
        request.Dialogue.Serve(Operations.InsertSubscriberData, next => Task.FromResult(Insert(next, imsi)));
        Change(imsi, copy => copy.Insert(insertion));
        return side.Support.ReportOn(insertion);
    }

    private DeleteSubscriberDataRes Delete(DeleteSubscriberDataArg deletion)
    {
        Change(deletion.Imsi, copy => copy.Delete(deletion));
        return new DeleteSubscriberDataRes();
    }

    private void Change(Imsi imsi, Func<DataCopy, DataCopy> change)
    {
        var update = side.Pending.GetValueOrDefault(imsi);
        update?.OnChange(change);
        if (side.Visitors.Find(imsi) is { } visitor)
        {
            var takesAge = visitor is { SuperCharged: true, ConfirmedInHlr: true } && update is null;
            visitor.Copy = takesAge ? change(visitor.Copy) : change(visitor.Copy).WithoutAge();
        }
        else if (update is null)
        {
            throw new MapErrorException(MapErrors.UnidentifiedSubscriber);
        }
    }

    private CancelLocationRes Cancel(CancelLocationArg argument)
    {
        var imsi = argument.Identity.Imsi ?? argument.Identity.ImsiWithLmsi?.Imsi
            ?? throw new MapErrorException(MapErrors.DataMissing);

        // Without a type, or with one that it does not know, a node assumes a move (TS 29.002 clause 8.1.3.3).
        var type = argument.CancellationType ?? CancellationType.UpdateProcedure;
        side.Pending.GetValueOrDefault(imsi)?.OnCancel(type);
        Cancel(side, imsi, type);
        return new CancelLocationRes();
    }
}
