using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

public enum PagingResult
{
    Answered,
    NoResponse,
    Detached,

    /// <summary>The regional subscription does not cover the mobile's area.</summary>
    RestrictedArea,

    /// <summary>The registration has ended, before the paging or during it.</summary>
    Gone,
}

/// <summary>Pages the simulated mobile. It answers at once, unless it has been put out of coverage.</summary>
public sealed class Paging
{
    private readonly ServingSide side;

    internal Paging(ServingSide side) => this.side = side;

    /// <summary>Why the record alone shows that paging is useless, or null.</summary>
    public static PagingResult? ObstacleOf(Visitor visitor) => visitor switch
    {
        { IsRegistered: false } or { HasLeft: true } => PagingResult.Gone,
        { AreaRestricted: true } => PagingResult.RestrictedArea,
        { State: VisitorState.Detached } => PagingResult.Detached,
        { NotReachableForPaging: true } => PagingResult.NoResponse,
        _ => null,
    };

    /// <summary>Ends when the mobile answers, detaches or leaves, or after <c>paging_timeout</c>.</summary>
    public async Task<PagingResult> PageAsync(Visitor visitor)
    {
        if (ObstacleOf(visitor) is { } obstacle)
        {
            return obstacle;
        }

        if (visitor.Presence is not { OutOfCoverage: true } presence)
        {
            Answer(visitor);
            return PagingResult.Answered;
        }

        if (presence.Paging is { } running)
        {
            return await running.Task;
        }

        presence.Paging = new TaskCompletionSource<PagingResult>(TaskCreationOptions.RunContinuationsAsynchronously);
        using var timer = side.Context.Loop.After(side.Options.PagingTimeout, () =>
        {
            if (presence.Paging is not null)
            {
                Finish(visitor, PagingResult.NoResponse);
                StopPaging(visitor);
            }
        });
        return await presence.Paging.Task;
    }

    /// <summary>
    /// Takes a registered mobile out of coverage or back. In coverage, an attached one makes contact.
    /// </summary>
    public void SetCoverage(Visitor visitor, bool inCoverage)
    {
        var presence = visitor.EnsurePresence();
        presence.OutOfCoverage = !inCoverage;
        if (inCoverage && ObstacleOf(visitor) is null or PagingResult.NoResponse)
        {
            Answer(visitor);
        }
    }

    internal static void Finish(Visitor visitor, PagingResult result)
    {
        if (visitor.Presence is { Paging: { } paging } presence)
        {
            presence.Paging = null;
            paging.SetResult(result);
        }
    }

    /// <summary>An SGSN clears its paging proceed flag until the next contact (TS 23.060 clause 6.2.3).</summary>
    internal void StopPaging(Visitor visitor)
    {
        if (side.IsPacket && visitor is { NotReachableForPaging: false, HasLeft: false })
        {
            visitor.NotReachableForPaging = true;
            side.Camel.Report(visitor, MobilityEvent.NotReachableForPaging);
        }
    }

    private void Answer(Visitor visitor)
    {
        visitor.ConfirmedByRadio = true;
        side.NoteContact(visitor);
        if (visitor is { ConfirmedInHlr: false, OfFrontEnd: false })
        {
            side.LocationUpdating.Confirm(visitor);
        }
    }
}
