using SuperChargerMap.Hlr.Calls;
using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.Hlr.ShortMessages;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.PacketAccess;

/// <summary>What a GGSN asks when it has packets for a mobile without a context (TS 23.060 clause 9.2.2.2).</summary>
internal sealed class NetworkRequestedContexts(HomeSide<Subscriber> home)
{
    public async Task<SendRoutingInfoForGprsRes> SendRoutingInfoAsync(SendRoutingInfoForGprsArg request)
    {
        var ggsn = Ggsn(request.GgsnNumber, request.GgsnAddress);
        var (_, subscriber) = await home.ChangeAsync(request.Imsi, stored => Ask(Admit(stored), ggsn));
        if (Absence.Of(subscriber!.Ps) is { } reason)
        {
            throw Absence.ErrorFor(reason);
        }

        return new SendRoutingInfoForGprsRes
        {
            // An SGSN that speaks GSUP gives no address.
            SgsnAddress = subscriber.Ps!.Node.GsnAddress ?? throw Absence.Error(null),
            GgsnAddress = request.GgsnAddress,
            MobileNotReachableReason = subscriber.Waiting.Mnrg
                ? subscriber.Waiting.SgsnReason ?? Diagnostic.GprsDetached
                : null,
        };
    }

    public async Task<FailureReportRes> FailureReportAsync(FailureReportArg report)
    {
        var ggsn = Ggsn(report.GgsnNumber, report.GgsnAddress);
        var (_, subscriber) = await home.ChangeAsync(report.Imsi, stored => Wait(Lookup.Known(stored), ggsn));
        return subscriber!.Waiting.Has(ggsn)
            ? new FailureReportRes { GgsnAddress = report.GgsnAddress }
            : throw new MapErrorException(MapErrors.SystemFailure);
    }

    private static WaitingParty Ggsn(AddressString number, Octets? address) => WaitingParty.At(number) is { } party
        ? party with { IsGgsn = true, GgsnAddress = address }
        : throw new MapErrorException(MapErrors.UnexpectedDataValue);

    private static Subscriber Admit(Subscriber? stored)
    {
        var subscriber = Lookup.Known(stored);
        if (!subscriber.Subscription.PsAccess)
        {
            throw Lookup.NoPacketSubscription();
        }

        return subscriber.Subscription.OperatorBarring.Contains(OperatorBarring.AllPacket)
            ? throw CallBarringCause.OperatorBarring.ToError()
            : subscriber;
    }

    /// <summary>A GGSN that is told of an absence does not try, unless the mobile only missed a page.</summary>
    private static Subscriber Ask(Subscriber subscriber, WaitingParty ggsn) =>
        Absence.Of(subscriber.Ps) is not null
        || subscriber.Waiting is { Mnrg: true, SgsnReason: not Diagnostic.NoPagingResponseViaSgsn }
            ? Wait(subscriber, ggsn)
            : subscriber;

    private static Subscriber Wait(Subscriber subscriber, WaitingParty ggsn) =>
        subscriber with { Waiting = subscriber.Waiting.With(ggsn) with { Mnrg = true } };
}
