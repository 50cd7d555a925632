using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.SupplementaryServices;

/// <summary>What the mobile is told of a service's state (TS 24.081 to 24.088).</summary>
internal static class ServiceReports
{
    private static readonly BasicServiceCode AllTeleservices = new() { Teleservice = Octets.Create([0x00]) };

    public static Octets ToOctets(this ServiceStatus status) => [(byte)status];

    /// <summary>A group is reported by its most advanced state, which is the one that the request has set.</summary>
    public static SsInfo AfterChange(Subscription subscription, byte code)
    {
        var ssCode = Octets.Create([code]);
        if (ServiceChanges.ForwardingsOf(code) is [_, ..] forwardings)
        {
            var service = forwardings.MaxBy(subscription.StatusOf);
            return new()
            {
                ForwardingInfo = new() { SsCode = ssCode, ForwardingFeatureList = [Feature(subscription, service)] },
            };
        }

        if (ServiceChanges.BarringsOf(code) is [_, ..] barrings)
        {
            var feature = new CallBarringFeature { SsStatus = barrings.Max(subscription.StatusOf).ToOctets() };
            return new() { CallBarringInfo = new() { SsCode = ssCode, CallBarringFeatureList = [feature] } };
        }

        return new()
        {
            SsData = new() { SsCode = ssCode, SsStatus = subscription.StatusOf((SupplementaryService)code).ToOctets() },
        };
    }

    public static InterrogateSsRes Interrogate(Subscription subscription, byte code)
    {
        var service = (SupplementaryService)code;
        if (!Enum.IsDefined(service))
        {
            var isGroup = Enum.GetValues<SupplementaryService>().Any(member => ServiceCodes.Covers(code, (byte)member));
            throw new MapErrorException(isGroup ? MapErrors.IllegalSsOperation : MapErrors.SsNotAvailable);
        }

        var status = subscription.StatusOf(service);
        var isActive = status.HasFlag(ServiceStatus.Active);
        return service switch
        {
            _ when status.HasFlag(ServiceStatus.Registered) =>
                new() { ForwardingFeatureList = [Feature(subscription, service)] },
            _ when isActive && (service == SupplementaryService.Cw || CallBarring.Services.Contains(service)) =>
                new() { BasicServiceGroupList = [AllTeleservices] },
            SupplementaryService.Clir when isActive => new()
            {
                GenericServiceInfo = new()
                {
                    SsStatus = status.ToOctets(),
                    CliRestrictionOption = (CliRestrictionOption)subscription.ClirMode,
                },
            },
            _ => new() { SsStatus = status.ToOctets() },
        };
    }

    private static ForwardingFeature Feature(Subscription subscription, SupplementaryService service)
    {
        var forwarding = subscription.CallForwarding.Of(service);
        var hasTimer = service == SupplementaryService.Cfnry && forwarding.Number is not null;
        return new ForwardingFeature
        {
            SsStatus = forwarding.Status().ToOctets(),
            ForwardedToNumber = forwarding.Number,
            NoReplyConditionTime = hasTimer ? forwarding.NoReplyTime ?? Forwarding.DefaultNoReplyTime : null,
        };
    }
}
