using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>Provisioned services in GSM 09.02, where codes and statuses have one octet and lists are shorter.</summary>
internal static class ServiceForms
{
    private const int MostFeatures = 13;
    private const int LeastNoReplyTime = 5;
    private const int MostNoReplyTime = 30;

    /// <summary>
    /// The status of a service that an older HLR lists without one: provisioned, and no more (TS 23.011).
    /// </summary>
    private static readonly Octets Provisioned = [0x04];

    public static Octets FirstOctet(Octets code) => code.Length > 1 ? new Octets(code.Memory[..1]) : code;

    public static ExtBasicServiceCode Shortened(ExtBasicServiceCode service) => Up(Down(service))!;

    public static ValueList<SsInfo>? Down(ValueList<ExtSsInfo>? services, int version) =>
        services?.Select(service => Down(service, version)).OfType<SsInfo>().ToValueList() is { Count: > 0 } older
            ? older
            : null;

    /// <summary>Null for an entry that does not say which service it is.</summary>
    public static ExtSsInfo? Up(SsInfo service) => service switch
    {
        { ForwardingInfo: { SsCode: { } code } forwarding } => new()
        {
            ForwardingInfo = new()
            {
                SsCode = code,
                ForwardingFeatureList = [.. forwarding.ForwardingFeatureList.Select(Up)],
            },
        },
        { CallBarringInfo: { SsCode: { } code } barring } => new()
        {
            CallBarringInfo = new()
            {
                SsCode = code,
                CallBarringFeatureList = [.. barring.CallBarringFeatureList.Select(Up)],
            },
        },
        { SsData: { SsCode: { } code } data } => new()
        {
            SsData = new()
            {
                SsCode = code,
                SsStatus = data.SsStatus ?? Provisioned,
                SsSubscriptionOption = data.SsSubscriptionOption,
                BasicServiceGroupList = data.BasicServiceGroupList?.Select(group => Up(group)!).ToValueList(),
            },
        },
        { CugInfo: { } groups } => new() { CugInfo = groups },
        _ => null,
    };

    /// <summary>Null for a service that the version lacks.</summary>
    private static SsInfo? Down(ExtSsInfo service, int version) => service switch
    {
        { ForwardingInfo: { } forwarding } => new()
        {
            ForwardingInfo = new()
            {
                SsCode = forwarding.SsCode,
                ForwardingFeatureList =
                    [.. forwarding.ForwardingFeatureList.Take(MostFeatures).Select(feature => Down(feature, version))],
            },
        },
        { CallBarringInfo: { } barring } => new()
        {
            CallBarringInfo = new()
            {
                SsCode = barring.SsCode,
                CallBarringFeatureList = [.. barring.CallBarringFeatureList.Take(MostFeatures).Select(Down)],
            },
        },
        { SsData: { } data } => new()
        {
            SsData = new()
            {
                SsCode = data.SsCode,
                SsStatus = FirstOctet(data.SsStatus),
                SsSubscriptionOption = version > 1 ? data.SsSubscriptionOption : null,
                BasicServiceGroupList = version > 1
                    ? data.BasicServiceGroupList?.Take(MostFeatures).Select(group => Down(group)!).ToValueList()
                    : null,
            },
        },
        { CugInfo: { } groups } when version > 1 => new() { CugInfo = groups with { ExtensionContainer = null } },
        _ => null,
    };

    private static ForwardingFeature Down(ExtForwFeature feature, int version) => new()
    {
        BasicService = Down(feature.BasicService),
        SsStatus = FirstOctet(feature.SsStatus),
        ForwardedToNumber = feature.ForwardedToNumber,
        ForwardedToSubaddress = version > 1 ? feature.ForwardedToSubaddress : null,
        ForwardingOptions = feature.ForwardingOptions is { } options ? FirstOctet(options) : (Octets?)null,
        NoReplyConditionTime =
            feature.NoReplyConditionTime is { } time ? Math.Clamp(time, LeastNoReplyTime, MostNoReplyTime) : null,
    };

    private static ExtForwFeature Up(ForwardingFeature feature) => new()
    {
        BasicService = Up(feature.BasicService),
        SsStatus = feature.SsStatus ?? Provisioned,
        ForwardedToNumber = feature.ForwardedToNumber,
        ForwardedToSubaddress = feature.ForwardedToSubaddress,
        ForwardingOptions = feature.ForwardingOptions,
        NoReplyConditionTime = feature.NoReplyConditionTime,
    };

    private static CallBarringFeature Down(ExtCallBarringFeature feature) =>
        new() { BasicService = Down(feature.BasicService), SsStatus = FirstOctet(feature.SsStatus) };

    private static ExtCallBarringFeature Up(CallBarringFeature feature) =>
        new() { BasicService = Up(feature.BasicService), SsStatus = feature.SsStatus ?? Provisioned };

    private static BasicServiceCode? Down(ExtBasicServiceCode? service) => service switch
    {
        { ExtBearerService: { } code } => new() { BearerService = FirstOctet(code) },
        { ExtTeleservice: { } code } => new() { Teleservice = FirstOctet(code) },
        _ => null,
    };

    private static ExtBasicServiceCode? Up(BasicServiceCode? service) => service is null
        ? null
        : new() { ExtBearerService = service.BearerService, ExtTeleservice = service.Teleservice };
}
