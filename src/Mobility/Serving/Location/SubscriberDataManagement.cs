using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>What the HLR sends unasked: changes (TS 23.116 5.2.1), cancels (5.2.3.1, 5.3) and resets.</summary>
internal sealed class SubscriberDataManagement(ServingSide side)
{
    public static void Cancel(ServingSide side, Imsi imsi, CancelLocationArg cancel)
    {
        if (side.Visitors.Find(imsi) is not { } visitor)
        {
            return;
        }

        // Without a type, or with one that it does not know, a node assumes a move (TS 29.002 clause 8.1.3.3).
        if (cancel.CancellationType == CancellationType.SubscriptionWithdraw)
        {
            side.Delete(visitor, EndReason.Withdrawn, cancel);
        }
        else
        {
            side.Release(visitor, EndReason.Cancelled, cancel);
        }
    }

    public void Serve()
    {
        var map = side.Context.Map;
        map.Serve(Operations.InsertSubscriberData, request => Task.FromResult(Insert(request)));
        map.Serve(Operations.DeleteSubscriberData, request => Task.FromResult(Delete(request)));
        map.Serve(Operations.CancelLocation, request => Task.FromResult(Cancel(request.Argument)));
        map.Serve(Operations.Reset, request => Task.FromResult(Reset(request.Argument)));
    }

    private InsertSubscriberDataRes Insert(MapRequest<InsertSubscriberDataArg> request)
    {
        // An age vouches for the whole dialogue, so it counts for nothing if a part could not be read.
        var (insertion, dialogue) = (request.Argument, request.Dialogue);
        var usable = dialogue.HasLostInvoke ? insertion with { SuperChargerSupportedInHlr = null } : insertion;

        // The change may have been made for this node as it was before a restart, when it had more CAMEL phases.
        Change(dialogue.Subscriber(insertion.Imsi), copy => copy.Insert(usable).For(side.Options.Abilities()));
        return side.Support.ReportOn(insertion);
    }

    private DeleteSubscriberDataRes Delete(MapRequest<DeleteSubscriberDataArg> request)
    {
        var deletion = request.Argument;
        Change(request.Dialogue.Subscriber(deletion.Imsi), copy => copy.Delete(deletion));
        return side.Support.ReportOn(deletion);
    }

    private void Change(Imsi imsi, Func<DataCopy, DataCopy> change)
    {
        side.Gsup?.CancelIfForgotten(imsi, type: null);
        var update = side.Pending.GetValueOrDefault(imsi);
        update?.OnChange(change);
        if (side.Visitors.Find(imsi) is { } visitor)
        {
            var takesAge = visitor is { SuperCharged: true, ConfirmedInHlr: true } && update is null;
            var before = visitor.Copy;
            side.Visitors.SetCopy(visitor, takesAge ? change(before) : change(before).WithoutAge());
            if (visitor.IsRegistered && visitor.Data != before.Data)
            {
                visitor.AreaRestricted = !side.Support.Allows(visitor.Data, visitor.Area);
                side.OnDataChanged(visitor, before.Data);
            }
        }
        else if (update is null)
        {
            throw new MapErrorException(MapErrors.UnidentifiedSubscriber);
        }
    }

    private CancelLocationRes Cancel(CancelLocationArg argument)
    {
        var imsi = argument.Subscriber();
        side.Gsup?.CancelIfForgotten(imsi, argument.CancellationType);
        side.Pending.GetValueOrDefault(imsi)?.OnCancel(argument);
        Cancel(side, imsi, argument);
        return new CancelLocationRes();
    }

    /// <summary>
    /// The HLR has restarted, so each of its subscribers' next contact updates it (TS 23.007 clause 5.2).
    /// </summary>
    private Nothing Reset(ResetArg reset)
    {
        if (ResetScope.Of(reset) is not { } scope)
        {
            return Nothing.Value;
        }

        foreach (var visitor in side.Visitors.All.Where(visitor => scope.Covers(visitor.Imsi, visitor.Hlr)))
        {
            visitor.ConfirmedInHlr = false;
        }

        foreach (var (_, update) in side.Pending.Where(pending => scope.MayCover(pending.Key)))
        {
            update.OnReset();
        }

        return Nothing.Value;
    }
}
