using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Tells the HLR where a mobile is and what it does (TS 23.018 clause 8.3, TS 23.078 clause 11.2).</summary>
internal sealed class ProvideSubscriberInfo(ServingSide side)
{
    public void Serve() => side.Context.Map.Serve(Operations.ProvideSubscriberInfo, async request =>
        new ProvideSubscriberInfoRes { SubscriberInfo = await FindAsync(request.Argument) });

    private async Task<SubscriberInfo> FindAsync(ProvideSubscriberInfoArg request)
    {
        var (imsi, wanted) = (request.Imsi, request.RequestedInfo);
        var retrieved = wanted is { LocationInformation: true, CurrentLocation: true }
            && side.Visitors.FindRegistered(imsi) is { OfFrontEnd: false } paged
            && await side.Paging.PageAsync(paged) == PagingResult.Answered;

        var visitor = side.Visitors.FindRegistered(imsi) is { HasLeft: false } here ? here : null;
        var located = wanted.LocationInformation ? visitor : null;
        return side.IsPacket
            ? new SubscriberInfo
            {
                LocationInformationGprs = located is null
                    ? null
                    : Whereabouts.InPacketDomain(side, located) with { CurrentLocationRetrieved = retrieved },
                PsSubscriberState = wanted.SubscriberState ? PacketStateOf(imsi, visitor) : null,
            }
            : new SubscriberInfo
            {
                LocationInformation = located is null
                    ? null
                    : Whereabouts.InCircuitDomain(side, located) with { CurrentLocationRetrieved = retrieved },
                SubscriberState = wanted.SubscriberState ? CircuitStateOf(imsi, visitor) : null,
            };
    }

    private SubscriberState CircuitStateOf(Imsi imsi, Visitor? visitor) => visitor switch
    {
        null when IsPurged(imsi) => new() { NetDetNotReachable = NotReachableReason.MsPurged },
        null => new() { NotProvidedFromVlr = true },
        { AreaRestricted: true } => new() { NetDetNotReachable = NotReachableReason.RestrictedArea },
        { State: VisitorState.Detached } => new() { NetDetNotReachable = NotReachableReason.ImsiDetached },
        { IsBusy: true } => new() { CamelBusy = true },
        _ => new() { AssumedIdle = true },
    };

    private PsSubscriberState PacketStateOf(Imsi imsi, Visitor? visitor)
    {
        if (visitor is not { State: VisitorState.Attached })
        {
            return visitor switch
            {
                null when IsPurged(imsi) => new() { NetDetNotReachable = NotReachableReason.MsPurged },
                null => new() { NotProvidedFromSgsNorMme = true },
                _ => new() { PsDetached = true },
            };
        }

        return (side.Domain.ActiveContextsOf(visitor), Reachable: Paging.ObstacleOf(visitor) is null) switch
        {
            ({ Count: 0 }, true) => new() { PsAttachedReachableForPaging = true },
            ({ Count: 0 }, false) => new() { PsAttachedNotReachableForPaging = true },
            (var contexts, true) => new() { PsPdpActiveReachableForPaging = contexts },
            (var contexts, false) => new() { PsPdpActiveNotReachableForPaging = contexts },
        };
    }

    private bool IsPurged(Imsi imsi) => side.Database.CheckReasonInServingNetworkEntity(imsi) == Absence.Evicted;
}
