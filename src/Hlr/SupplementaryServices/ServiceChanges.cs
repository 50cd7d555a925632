using SuperChargerMap.Hlr.Calls;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.SupplementaryServices;

/// <summary>
/// What each request does to call forwarding (TS 23.082), call waiting (TS 23.083) and call barring (TS 23.088). A
/// refusal is thrown as the MAP error.
/// </summary>
internal static class ServiceChanges
{
    private const byte AllServices = 0x00;

    /// <summary>The forwarding services that a code names, alone or as a group.</summary>
    public static SupplementaryService[] ForwardingsOf(byte code) => Covered(code, CallForwarding.Services);

    public static SupplementaryService[] BarringsOf(byte code) => Covered(code, CallBarring.Services);

    public static Subscription Register(Subscriber subscriber, byte code, RegisterSsArg request)
    {
        var subscription = subscriber.Subscription;
        var services = Provisioned(subscription, ForwardingsOf(code));
        if (subscription.OperatorBarring.Contains(OperatorBarring.ForwardingRegistration))
        {
            throw CallBarringCause.OperatorBarring.ToError();
        }

        var number = Msisdn.From(request.ForwardedToNumber ?? throw new MapErrorException(MapErrors.DataMissing));
        if (number is null || number == subscriber.Msisdn || request.NoReplyConditionTime is < 5 or > 30)
        {
            throw new MapErrorException(MapErrors.UnexpectedDataValue);
        }

        RefuseIfActive(subscription, SupplementaryService.Baoc, SupplementaryService.Baic);
        return Change(subscription, services, (service, forwarding) => forwarding with
        {
            Number = number,
            Active = true,
            NoReplyTime = service == SupplementaryService.Cfnry
                ? request.NoReplyConditionTime ?? forwarding.NoReplyTime
                : null,
        });
    }

    public static Subscription Erase(Subscription subscription, byte code) => Change(
        subscription,
        Provisioned(subscription, ForwardingsOf(code)),
        (_, forwarding) => forwarding with { Number = null, Active = false });

    public static Subscription Activate(Subscription subscription, byte code)
    {
        if (code == (byte)SupplementaryService.Cw)
        {
            return SetCallWaiting(subscription, active: true);
        }

        if (BarringsOf(code) is [var barring])
        {
            return ActivateBarring(subscription, barring);
        }

        var registered = Provisioned(subscription, ForwardingsOf(code))
            .Where(service => subscription.CallForwarding.Of(service).Number is not null).ToArray();
        if (registered.Length == 0)
        {
            throw ErrorStatus(ServiceStatus.Provisioned);
        }

        RefuseIfActive(subscription, SupplementaryService.Baoc, SupplementaryService.Baic);
        return Change(subscription, registered, (_, forwarding) => forwarding with { Active = true });
    }

    public static Subscription Deactivate(Subscription subscription, byte code)
    {
        if (code == (byte)SupplementaryService.Cw)
        {
            return SetCallWaiting(subscription, active: false);
        }

        return BarringsOf(code) is [_, ..] barrings
            ? SetBarring(subscription, Provisioned(subscription, barrings), active: null)
            : Change(
                subscription,
                Provisioned(subscription, ForwardingsOf(code)),
                (_, forwarding) => forwarding with { Active = false });
    }

    private static SupplementaryService[] Covered(byte code, IReadOnlyList<SupplementaryService> services) =>
        [.. services.Where(service => code != AllServices && ServiceCodes.Covers(code, (byte)service))];

    /// <summary>A request for a group applies to those of its services that the subscriber has.</summary>
    private static SupplementaryService[] Provisioned(Subscription subscription, params SupplementaryService[] named)
    {
        if (named.Length == 0)
        {
            throw new MapErrorException(MapErrors.IllegalSsOperation);
        }

        var provisioned = Array.FindAll(named, service => subscription.StatusOf(service) != ServiceStatus.None);
        return provisioned.Length > 0 ? provisioned : throw ErrorStatus(ServiceStatus.None);
    }

    private static Subscription SetCallWaiting(Subscription subscription, bool active) =>
        subscription.StatusOf(SupplementaryService.Cw) == ServiceStatus.None
            ? throw ErrorStatus(ServiceStatus.None)
            : subscription with { CwActive = active };

    /// <summary>A barring replaces the others of its direction.</summary>
    private static Subscription ActivateBarring(Subscription subscription, SupplementaryService barring)
    {
        if (subscription.StatusOf(barring) == ServiceStatus.None)
        {
            throw ErrorStatus(ServiceStatus.None);
        }

        if (barring is SupplementaryService.Baoc or SupplementaryService.Baic)
        {
            RefuseIfActive(subscription, CallForwarding.Services);
        }

        var direction = CallBarring.Outgoing.Contains(barring) ? CallBarring.Outgoing : CallBarring.Incoming;
        return SetBarring(subscription, direction, barring);
    }

    private static Subscription SetBarring(
        Subscription subscription, IEnumerable<SupplementaryService> services, SupplementaryService? active) =>
        subscription with
        {
            CallBarring = services.Aggregate(
                subscription.CallBarring,
                (all, service) => all.With(service, all.Of(service) with { Active = service == active })),
        };

    private static Subscription Change(
        Subscription subscription,
        SupplementaryService[] services,
        Func<SupplementaryService, Forwarding, Forwarding> change) => subscription with
        {
            CallForwarding = services.Aggregate(
                subscription.CallForwarding, (all, service) => all.With(service, change(service, all.Of(service)))),
        };

    private static void RefuseIfActive(Subscription subscription, params IEnumerable<SupplementaryService> services)
    {
        foreach (var service in services)
        {
            if (subscription.StatusOf(service) is var status && status.HasFlag(ServiceStatus.Active))
            {
                throw new MapErrorException(MapErrors.SsIncompatibility, new SsIncompatibilityCause
                {
                    SsCode = Octets.Create([(byte)service]),
                    SsStatus = status.ToOctets(),
                });
            }
        }
    }

    private static MapErrorException ErrorStatus(ServiceStatus status) =>
        new(MapErrors.SsErrorStatus, status.ToOctets());
}
