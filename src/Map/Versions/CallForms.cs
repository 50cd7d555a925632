using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>Call routing in GSM 09.02. An address that the older form does not have comes up empty.</summary>
internal static class CallForms
{
    public static OperationForm[] In(int version) => [SendRoutingInfo(version), ProvideRoamingNumber()];

    private static OperationForm SendRoutingInfo(int version) => OperationForm.Older(
        Operations.SendRoutingInfo,
        Operations.SendRoutingInfoV2,
        argumentDown: request => new()
        {
            Msisdn = request.Msisdn,
            CugCheckInfo = Down(request.CugCheckInfo, version),
            NumberOfForwarding = request.NumberOfForwarding,
            NetworkSignalInfo = Down(request.NetworkSignalInfo),
        },
        argumentUp: request => new()
        {
            Msisdn = request.Msisdn,
            CugCheckInfo = request.CugCheckInfo,
            NumberOfForwarding = request.NumberOfForwarding,
            InterrogationType = InterrogationType.BasicCall,
            GmscOrGsmScfAddress = default,
            NetworkSignalInfo = request.NetworkSignalInfo,
        },
        resultDown: result => result is { Imsi: { } imsi, ExtendedRoutingInfo.RoutingInfo: { } routing }
            ? new()
            {
                Imsi = imsi,
                RoutingInfo = Down(routing, version),
                CugCheckInfo = Down(result.CugCheckInfo, version),
            }
            : throw new MapErrorException(MapErrors.FacilityNotSupported),
        resultUp: result => new()
        {
            Imsi = result.Imsi,
            ExtendedRoutingInfo = new() { RoutingInfo = result.RoutingInfo },
            CugCheckInfo = result.CugCheckInfo,
        });

    private static OperationForm ProvideRoamingNumber() => OperationForm.Older(
        Operations.ProvideRoamingNumber,
        Operations.ProvideRoamingNumberV2,
        argumentDown: request => new()
        {
            Imsi = request.Imsi,
            MscNumber = request.MscNumber,
            Msisdn = request.Msisdn,
            Lmsi = request.Lmsi,
            GsmBearerCapability = Down(request.GsmBearerCapability),
            NetworkSignalInfo = Down(request.NetworkSignalInfo),
        },
        argumentUp: request => new()
        {
            Imsi = request.Imsi,
            MscNumber = request.MscNumber.GetValueOrDefault(),
            Msisdn = request.Msisdn,
            Lmsi = request.Lmsi,
            GsmBearerCapability = request.GsmBearerCapability,
            NetworkSignalInfo = request.NetworkSignalInfo,
        },
        resultDown: result => result.RoamingNumber,
        resultUp: number => new() { RoamingNumber = number });

    private static RoutingInfo Down(RoutingInfo routing, int version) => routing.ForwardingData is not { } forwarding
        ? routing
        : new()
        {
            ForwardingData = new()
            {
                ForwardedToNumber = forwarding.ForwardedToNumber,
                ForwardedToSubaddress = version > 1 ? forwarding.ForwardedToSubaddress : null,
                ForwardingOptions = forwarding.ForwardingOptions,
            },
        };

    private static CugCheckInfo? Down(CugCheckInfo? check, int version) =>
        check is null || version == 1 ? null : check with { ExtensionContainer = null };

    private static ExternalSignalInfo? Down(ExternalSignalInfo? signal) =>
        signal is null ? null : signal with { ExtensionContainer = null };
}
