using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Vlr.Calls;

/// <summary>The MSC's handling of a call to a simulated mobile (TS 23.018 clause 7.3).</summary>
internal sealed class TerminatingCalls
{
    private readonly ServingSide side;
    private readonly MtRoaming roaming;

    /// <summary>The mobiles that are being paged or are in a call, each with its hold on the record.</summary>
    private readonly Dictionary<Imsi, IDisposable> engaged = [];

    public TerminatingCalls(ServingSide side, VlrOptions options)
    {
        this.side = side;
        Incoming = new IncomingCalls(side, options.RoamingNumbers);
        roaming = new MtRoaming(side.Context, options);
        side.Context.Map.Serve(
            Operations.ProvideRoamingNumber, new ProvideRoamingNumber(side, options, Incoming).AnswerAsync);

        // TS 23.116 clause 5.2.3.0: the connections go, whatever becomes of the data.
        side.RegistrationEnded += end => Release(end.Visitor.Imsi);
        side.Detached += visitor => Release(visitor.Imsi);
    }

    public IncomingCalls Incoming { get; }

    /// <summary>Takes the call that an IAM would bring. Null if no call is expected at that number.</summary>
    public async Task<CallResult?> DeliverAsync(Msisdn roamingNumber)
    {
        if (Incoming.Arrive(roamingNumber) is not { } call)
        {
            return null;
        }

        try
        {
            // A restoration or an update that is running decides whether there is a mobile to page.
            var visitor = await side.LocationUpdating.FindAfterUpdateAsync(call.Imsi);
            return (visitor is null ? null : await OfferAsync(visitor))
                ?? await roaming.FollowAsync(call)
                ?? new CallResult(Disposition.NotReachable, call.Imsi) { Detail = "the mobile is not registered here" };
        }
        finally
        {
            Incoming.Finish(call);
        }
    }

    /// <summary>Ends a mobile's call. False if it has none.</summary>
    public bool Release(Imsi imsi)
    {
        engaged.Remove(imsi, out var hold);
        hold?.Dispose();
        return hold is not null;
    }

    private static CallResult NotReachable(Visitor visitor, string detail) =>
        Divert(visitor, SupplementaryService.Cfnrc, new(Disposition.NotReachable, visitor.Imsi) { Detail = detail });

    private static CallResult Divert(Visitor visitor, SupplementaryService forwarding, CallResult otherwise) =>
        visitor.Data.ForwardedTo(forwarding) is { } number
            ? otherwise with { Outcome = Disposition.Forwarded, Number = number }
            : otherwise;

    /// <returns>Null if the registration ends before the mobile answers.</returns>
    private async Task<CallResult?> OfferAsync(Visitor visitor)
    {
        if (visitor.OfFrontEnd)
        {
            return NotReachable(visitor, "the mobile is served by a front end, which takes its calls itself");
        }

        if (engaged.ContainsKey(visitor.Imsi))
        {
            var busy = new CallResult(Disposition.Busy, visitor.Imsi) { Detail = "the mobile is in another call" };
            return Divert(visitor, SupplementaryService.Cfb, busy);
        }

        var hold = engaged[visitor.Imsi] = side.Visitors.MarkBusy(visitor);
        var obstacle = await ReachAsync(visitor);
        var isStillEngaged = engaged.GetValueOrDefault(visitor.Imsi) == hold;
        if (isStillEngaged && obstacle is null && Paging.ObstacleOf(visitor) is null)
        {
            return new CallResult(Disposition.Answered, visitor.Imsi);
        }

        if (isStillEngaged)
        {
            Release(visitor.Imsi);
        }

        return Paging.ObstacleOf(visitor) == PagingResult.Gone
            ? null
            : NotReachable(visitor, obstacle ?? "the call was released before the mobile answered");
    }

    /// <returns>Null if the mobile has answered the paging and passed authentication; else why not.</returns>
    private async Task<string?> ReachAsync(Visitor visitor)
    {
        try
        {
            return await side.Paging.PageAsync(visitor) switch
            {
                PagingResult.Answered =>
                    await side.Authentication.CheckAsync(visitor, AccessType.Call) ? null : "authentication failed",
                PagingResult.Detached => "the mobile is detached",
                PagingResult.RestrictedArea => "the mobile is outside its regional subscription",
                _ => "the mobile did not answer the paging",
            };
        }
        catch (MapException failure)
        {
            return $"the HLR gave no vectors: {failure.Message}";
        }
    }
}
