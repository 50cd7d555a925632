using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>What a VLR and an SGSN are each told of a subscription (TS 23.016, TS 29.002 8.8.1.3).</summary>
internal static class SubscriptionFields
{
    private const int OdbLength = 29;

    // The PDP type (TS 29.060 7.7.27).
    private static readonly Octets Ipv4 = [0xF1, 0x21];

    // Best-effort delay and throughput, reliability class 3, peak class 9, normal precedence (TS 24.008 10.5.6.5).
    private static readonly Octets BestEffort = [0x23, 0x92, 0x1F];

    public static InsertSubscriberDataArg ForVlr(Subscription subscription, Msisdn? msisdn) =>
        Common(subscription, msisdn, category => category <= OperatorBarring.AllCallTransfer) with
        {
            Category = Octets.Create([(byte)subscription.Category]),
            BearerServiceList = Codes(subscription.BearerServices.Select(service => (byte)service)),
            TeleserviceList = Codes(subscription.Teleservices.Select(service => (byte)service)),
            ProvisionedSs = ListOrNull(
                [.. ForwardingInfo(subscription), .. BarringInfo(subscription), .. OtherServices(subscription)]),
            VlrCamelSubscriptionInfo = subscription.MCsi is not { } csi ? null : new VlrCamelSubscriptionInfo
            {
                MCsi = new MCsi
                {
                    MobilityTriggers = Triggers(csi),
                    ServiceKey = csi.ServiceKey,
                    GsmScfAddress = csi.GsmScf,
                },
            },
        };

    public static InsertSubscriberDataArg ForSgsn(Subscription subscription, Msisdn? msisdn) =>
        Common(subscription, msisdn, ConcernsSgsn) with
        {
            TeleserviceList = Codes(
                from service in subscription.Teleservices
                where service is Teleservice.SmsMt or Teleservice.SmsMo
                select (byte)service),
            ProvisionedSs = ListOrNull(BarringInfo(subscription)),
            GprsSubscriptionData = ListOrNull(subscription.Apns.Select(PdpContextFor)) is { } contexts
                ? new GprsSubscriptionData { GprsDataList = contexts }
                : null,
            NetworkAccessMode = subscription switch
            {
                { PsAccess: false } => NetworkAccessMode.OnlyCircuit,
                { CsAccess: false } => NetworkAccessMode.OnlyPacket,
                _ => NetworkAccessMode.PacketAndCircuit,
            },
            SgsnCamelSubscriptionInfo = subscription.MgCsi is not { } csi ? null : new SgsnCamelSubscriptionInfo
            {
                MgCsi = new MgCsi
                {
                    MobilityTriggers = Triggers(csi),
                    ServiceKey = csi.ServiceKey,
                    GsmScfAddress = csi.GsmScf,
                },
            },
        };

    private static InsertSubscriberDataArg Common(
        Subscription subscription, Msisdn? msisdn, Func<OperatorBarring, bool> concernsNode)
    {
        var barred = BitString.Of([.. subscription.OperatorBarring.Where(concernsNode).Select(each => (int)each)]);
        var isBarred = barred.Length > 0;
        return new InsertSubscriberDataArg
        {
            Msisdn = msisdn,
            SubscriberStatus = isBarred ? SubscriberStatus.OperatorDeterminedBarring : SubscriberStatus.ServiceGranted,
            OdbData = isBarred ? new OdbData { OdbGeneralData = barred.PaddedTo(OdbLength) } : null,
            RegionalSubscriptionData = ListOrNull(
                subscription.ZoneCodes.Select(zone => Octets.Create([(byte)(zone >> 8), (byte)zone]))),
        };
    }

    // The barring of outgoing calls also bars short messages. The HLR itself enforces the categories from 18 on.
    private static bool ConcernsSgsn(OperatorBarring category) => category
        is <= OperatorBarring.InternationalOutgoingExceptHome
        or (>= OperatorBarring.AllPacket and <= OperatorBarring.RoamerVisitedAccessPoints);

    private static IEnumerable<ExtSsInfo> ForwardingInfo(Subscription subscription) =>
        from service in CallForwarding.Services
        let forwarding = subscription.CallForwarding.Of(service)
        where forwarding.Provisioned
        select new ExtSsInfo
        {
            ForwardingInfo = new() { SsCode = [(byte)service], ForwardingFeatureList = [Feature(service, forwarding)] },
        };

    private static ExtForwFeature Feature(SupplementaryService service, Forwarding forwarding)
    {
        var feature = new ExtForwFeature { SsStatus = [(byte)forwarding.Status()] };
        if (service == SupplementaryService.Cfu)
        {
            // The HLR forwards unconditionally, so the node learns only the state.
            return feature;
        }

        byte reason =
            service switch { SupplementaryService.Cfb => 0x04, SupplementaryService.Cfnry => 0x08, _ => 0x00 };
        var hasTimer = service == SupplementaryService.Cfnry && forwarding.Number is not null;
        return feature with
        {
            ForwardedToNumber = forwarding.Number,
            ForwardingOptions = Octets.Create([reason]),
            NoReplyConditionTime = hasTimer ? forwarding.NoReplyTime ?? Forwarding.DefaultNoReplyTime : null,
        };
    }

    private static IEnumerable<ExtSsInfo> BarringInfo(Subscription subscription) =>
        from service in CallBarring.Outgoing
        let barring = subscription.CallBarring.Of(service)
        where barring.Provisioned
        let feature = new ExtCallBarringFeature { SsStatus = [(byte)barring.Status()] }
        select new ExtSsInfo
        {
            CallBarringInfo = new() { SsCode = [(byte)service], CallBarringFeatureList = [feature] },
        };

    private static IEnumerable<ExtSsInfo> OtherServices(Subscription subscription) =>
        from service in subscription.SupplementaryServices
        select new ExtSsInfo
        {
            SsData = new ExtSsData
            {
                SsCode = [(byte)service],
                SsStatus = [(byte)subscription.StatusOf(service)],
                SsSubscriptionOption = service switch
                {
                    SupplementaryService.Clir =>
                        new() { CliRestrictionOption = (CliRestrictionOption)subscription.ClirMode },
                    SupplementaryService.Clip or SupplementaryService.Colp or SupplementaryService.Cnap =>
                        new() { OverrideCategory = OverrideCategory.OverrideDisabled },
                    _ => null,
                },
            },
        };

    private static PdpContext PdpContextFor(string apn, int index) => new()
    {
        PdpContextId = index + 1,
        PdpType = Ipv4,
        QosSubscribed = BestEffort,
        Apn = ApnName.Encode(apn),
    };

    private static ValueList<Octets> Triggers(MobilityCsi csi) =>
        Codes(csi.Events.Order().Select(met => (byte)met)) ?? [];

    private static ValueList<Octets>? Codes(IEnumerable<byte> codes) =>
        ListOrNull(codes.Select(code => Octets.Create([code])));

    private static ValueList<T>? ListOrNull<T>(IEnumerable<T> items) =>
        items.ToValueList() is { Count: > 0 } list ? list : null;
}
