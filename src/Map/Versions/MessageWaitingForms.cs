using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>Messages waiting in GSM 09.02. Version 1 knows only an absent mobile, and acknowledges no alert.</summary>
internal static class MessageWaitingForms
{
    public static OperationForm[] In(int version) => version == 1
        ? [ReportDeliveryStatus(version), NoteSubscriberPresent(), AlertWithoutResult()]
        : [ReportDeliveryStatus(version), ReadyForSm(), InformServiceCentre()];

    private static OperationForm ReportDeliveryStatus(int version) => OperationForm.Older(
        Operations.ReportSmDeliveryStatus,
        Operations.ReportSmDeliveryStatusV2,
        argumentDown: report => version == 1 && report.SmDeliveryOutcome == SmDeliveryOutcome.SuccessfulTransfer
            ? null
            : new()
            {
                Msisdn = report.Msisdn,
                ServiceCentreAddress = report.ServiceCentreAddress,
                SmDeliveryOutcome = version > 1 ? report.SmDeliveryOutcome : null,
            },
        argumentUp: report => new()
        {
            Msisdn = report.Msisdn,
            ServiceCentreAddress = report.ServiceCentreAddress,
            SmDeliveryOutcome = report.SmDeliveryOutcome ?? SmDeliveryOutcome.AbsentSubscriber,
        },
        resultDown: result => version > 1 ? result.StoredMsisdn : null,
        resultUp: stored => new() { StoredMsisdn = stored });

    private static OperationForm ReadyForSm() => OperationForm.Older(
        Operations.ReadyForSm,
        Operations.ReadyForSm,
        argumentDown: ready => new() { Imsi = ready.Imsi, AlertReason = ready.AlertReason },
        argumentUp: ready => ready,
        resultDown: _ => null!,
        resultUp: result => result);

    private static OperationForm InformServiceCentre() => OperationForm.Older(
        Operations.InformServiceCentre,
        Operations.InformServiceCentre,
        argumentDown: waiting => new() { StoredMsisdn = waiting.StoredMsisdn, MwStatus = waiting.MwStatus },
        argumentUp: waiting => waiting,
        resultDown: nothing => nothing,
        resultUp: nothing => nothing);

    private static OperationForm NoteSubscriberPresent() => OperationForm.Older(
        Operations.ReadyForSm,
        Operations.NoteSubscriberPresent,
        argumentDown: ready => ready.Imsi,
        argumentUp: imsi => new() { Imsi = imsi, AlertReason = AlertReason.MsPresent },
        resultDown: _ => Nothing.Value,
        resultUp: _ => new());

    private static OperationForm AlertWithoutResult() => OperationForm.Older(
        Operations.AlertServiceCentre,
        Operations.AlertServiceCentreWithoutResult,
        argumentDown: alert => new() { Msisdn = alert.Msisdn, ServiceCentreAddress = alert.ServiceCentreAddress },
        argumentUp: alert => alert,
        resultDown: nothing => nothing,
        resultUp: nothing => nothing);
}
