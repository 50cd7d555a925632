using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Calls;

/// <summary>SRI_HLR (TS 23.018 clause 7.2.2): a roaming number or a forwarded-to number for a call.</summary>
internal sealed class SendRoutingInfoHlr(HomeSide<Subscriber> home, ISubscriberStore store)
{
    private const int MostForwardings = 5;

    // The forwarding reason in the forwarding options (TS 29.002 clause 17.7.4).
    private const byte NotReachable = 0x00;
    private const byte Unconditional = 0x0C;

    public async Task<SendRoutingInfoRes> RunAsync(SendRoutingInfoArg call)
    {
        var subscriber = await store.GetAsync(call.Msisdn);
        Admit(subscriber, call);
        return new SendRoutingInfoRes
        {
            Imsi = subscriber.Imsi,
            ExtendedRoutingInfo = new() { RoutingInfo = await RouteAsync(subscriber, call) },
        };
    }

    /// <summary>Forwarding is quiescent while outgoing calls are barred (TS 23.082 clause 1.2).</summary>
    private static bool IsOperative(Subscription subscription, Forwarding forwarding) =>
        forwarding.Active
        && !subscription.CallBarring.Baoc.Active
        && !subscription.OperatorBarring.Contains(OperatorBarring.AllOutgoing);

    private static RoutingInfo Forward(SendRoutingInfoArg call, Forwarding forwarding, Octets options) =>
        call.NumberOfForwarding >= MostForwardings
            ? throw new MapErrorException(MapErrors.ForwardingViolation)
            : new() { ForwardingData = new() { ForwardedToNumber = forwarding.Number, ForwardingOptions = options } };

    private static ProvideRoamingNumberArg Enquiry(Subscriber subscriber, NodeNumber msc, SendRoutingInfoArg call) =>
        new()
        {
            Imsi = subscriber.Imsi,
            MscNumber = msc,
            Msisdn = subscriber.Msisdn,
            NetworkSignalInfo = call.NetworkSignalInfo,
            SuppressionOfAnnouncement = call.SuppressionOfAnnouncement,
            GmscAddress = call.GmscOrGsmScfAddress is { Octets.IsEmpty: false } gmsc ? gmsc : default(AddressString?),
            CallReferenceNumber = call.CallReferenceNumber,
            AlertingPattern = call.AlertingPattern,
            AdditionalSignalInfo = call.AdditionalSignalInfo,
            PrePagingSupported = call.PrePagingSupported,
            CallPriority = call.CallPriority,
        };

    private static AbsentSubscriberReason? ReasonOf(MapErrorException error) =>
        (error.Parameter as AbsentSubscriberParam)?.AbsentSubscriberReason;

    private void Admit(Subscriber subscriber, SendRoutingInfoArg call)
    {
        var subscription = subscriber.Subscription;
        if (!subscription.CsAccess)
        {
            throw new MapErrorException(MapErrors.UnknownSubscriber);
        }

        if (call.OrInterrogation || call.InterrogationType != InterrogationType.BasicCall)
        {
            throw new MapErrorException(MapErrors.OrNotAllowed);
        }

        var named = call.BasicServiceGroup is { } group ? BasicService.From(group) : null;
        subscription.Require(named ?? BasicService.Of(Teleservice.Telephony));
        if (IncomingBarring.CauseOf(subscription, subscriber.Cs, home.Policy) is { } cause)
        {
            throw cause.ToError();
        }
    }

    private async Task<RoutingInfo> RouteAsync(Subscriber subscriber, SendRoutingInfoArg call)
    {
        var (subscription, forwarding) = (subscriber.Subscription, subscriber.Subscription.CallForwarding);
        if (IsOperative(subscription, forwarding.Cfu))
        {
            return Forward(call, forwarding.Cfu, [Unconditional]);
        }

        try
        {
            return new RoutingInfo { RoamingNumber = await ProvideRoamingNumberAsync(subscriber, call) };
        }
        catch (MapErrorException error) when (
            ReasonOf(error) != AbsentSubscriberReason.MtRoamingRetry && IsOperative(subscription, forwarding.Cfnrc))
        {
            return Forward(call, forwarding.Cfnrc, [NotReachable]);
        }
    }

    /// <exception cref="MapErrorException">The error for the gateway.</exception>
    private async Task<AddressString> ProvideRoamingNumberAsync(Subscriber subscriber, SendRoutingInfoArg call)
    {
        if (Absence.Of(subscriber.Cs) is { } reason)
        {
            throw Absence.ErrorFor(reason);
        }

        // GSUP has no roaming numbers.
        var vlr = subscriber.Cs!.Node;
        var msc = vlr.Msc ?? throw Absence.Error(null);
        var mayRetry = home.Policy.MtRoamingRetry && call.MtRoamingRetrySupported;
        try
        {
            var result = await home.Context.Map.CallAsync(
                Operations.ProvideRoamingNumber,
                MapNodeChannel.AddressOf(vlr),
                Enquiry(subscriber, msc, call) with { MtRoamingRetrySupported = mayRetry });
            return result.RoamingNumber;
        }
        catch (MapErrorException error) when (error.Error == MapErrors.AbsentSubscriber)
        {
            throw Absence.Error(await SuperChargedSriErrorHlrAsync(subscriber, ReasonOf(error), mayRetry));
        }
        catch (MapException failure) when ((failure as MapErrorException)?.Error != MapErrors.FacilityNotSupported)
        {
            // The VLR's complaints about our request must not pass for complaints about the gateway's.
            throw new MapErrorException(
                MapErrors.SystemFailure, new SystemFailureParam { NetworkResource = NetworkResource.Vlr });
        }
    }

    /// <summary>
    /// Super_Charged_SRI_Error_HLR (TS 23.116 clause 5.2.4.1): the reason to give the gateway. If the mobile has
    /// registered again since the VLR was asked, the answer is out of date and marks nothing.
    /// </summary>
    private async Task<AbsentSubscriberReason?> SuperChargedSriErrorHlrAsync(
        Subscriber asked, AbsentSubscriberReason? reason, bool mayRetry)
    {
        var purged = reason == AbsentSubscriberReason.PurgedMs;
        var (_, now) = await home.ChangeAsync(asked.Imsi, stored =>
            purged && stored?.Cs is { } cs && cs.IsSameUpdateAs(asked.Cs)
                ? stored with { Cs = cs with { Purged = true } }
                : stored);

        var hasMoved = now?.Cs is { } current && !current.IsSameUpdateAs(asked.Cs);
        return reason switch
        {
            _ when mayRetry && hasMoved => AbsentSubscriberReason.MtRoamingRetry,
            AbsentSubscriberReason.MtRoamingRetry when !mayRetry => null,
            AbsentSubscriberReason.PurgedMs => AbsentSubscriberReason.ImsiDetach,
            _ => reason,
        };
    }
}
