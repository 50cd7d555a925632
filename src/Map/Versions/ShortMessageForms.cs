using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>Routing and transfer of short messages in GSM 09.02, where forwardSM carries both directions.</summary>
internal static class ShortMessageForms
{
    public static OperationForm[] In(int version) => [SendRoutingInfo(), FromMobile(version), ToMobile(version)];

    /// <summary>Whether the sender of this argument goes on in the same dialogue (TS 29.002 12.9.3).</summary>
    public static bool HasMoreToSend(object? argument) =>
        argument is MtForwardSmArg { MoreMessagesToSend: true } or ForwardSmArg { MoreMessagesToSend: true };

    private static OperationForm SendRoutingInfo() => OperationForm.Older(
        Operations.SendRoutingInfoForSm,
        Operations.SendRoutingInfoForSmV2,
        argumentDown: request => new()
        {
            Msisdn = request.Msisdn,
            SmRpPri = request.SmRpPri,
            ServiceCentreAddress = request.ServiceCentreAddress,
        },
        argumentUp: request => new()
        {
            Msisdn = request.Msisdn,
            SmRpPri = request.SmRpPri,
            ServiceCentreAddress = request.ServiceCentreAddress,
        },
        resultDown: result => new()
        {
            Imsi = result.Imsi,
            LocationInfoWithLmsi = new()
            {
                LocationInfo = new() { MscNumber = result.LocationInfoWithLmsi.NetworkNodeNumber },
                Lmsi = result.LocationInfoWithLmsi.Lmsi,
            },
        },
        resultUp: result => new() { Imsi = result.Imsi, LocationInfoWithLmsi = Up(result.LocationInfoWithLmsi) });

    private static LocationInfoWithLmsi Up(LocationInfoWithLmsiV2 location) => new()
    {
        NetworkNodeNumber = location.LocationInfo.MscNumber ?? location.LocationInfo.RoamingNumber!.Value,
        Lmsi = location.Lmsi,
    };

    private static OperationForm FromMobile(int version) => OperationForm.Older(
        Operations.MoForwardSm,
        Operations.ForwardSm,
        argumentDown: message => new() { SmRpDa = message.SmRpDa, SmRpOa = message.SmRpOa, SmRpUi = message.SmRpUi },
        argumentUp: message => version > 1 || IsFromMobile(message)
            ? new() { SmRpDa = message.SmRpDa, SmRpOa = message.SmRpOa, SmRpUi = message.SmRpUi }
            : null,
        resultDown: _ => Nothing.Value,
        resultUp: _ => new());

    private static OperationForm ToMobile(int version) => OperationForm.Older(
        Operations.MtForwardSm,
        Operations.ForwardSm,
        argumentDown: message => new()
        {
            SmRpDa = message.SmRpDa,
            SmRpOa = message.SmRpOa,
            SmRpUi = message.SmRpUi,
            MoreMessagesToSend = version > 1 && message.MoreMessagesToSend,
        },
        argumentUp: message => version == 1 && IsFromMobile(message) ? null : new()
        {
            SmRpDa = message.SmRpDa,
            SmRpOa = message.SmRpOa,
            SmRpUi = message.SmRpUi,
            MoreMessagesToSend = message.MoreMessagesToSend,
        },
        resultDown: _ => Nothing.Value,
        resultUp: _ => new());

    /// <summary>Version 1 has no context to tell the direction, but a mobile writes to a service centre.</summary>
    private static bool IsFromMobile(ForwardSmArg message) => message.SmRpDa.ServiceCentreAddressDa is not null;
}
