using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>Location management and restoration in GSM 09.02, which has no Super-Charger field.</summary>
internal static class LocationForms
{
    public static OperationForm[] In(int version) =>
        [UpdateLocation(version), CancelLocation(), PurgeMs(), RestoreData(), Reset(version)];

    private static OperationForm UpdateLocation(int version) => OperationForm.Older(
        Operations.UpdateLocation,
        Operations.UpdateLocationV2,
        argumentDown: update => new()
        {
            Imsi = update.Imsi,
            LocationInfo = new() { MscNumber = update.MscNumber },
            VlrNumber = update.VlrNumber,
            Lmsi = update.Lmsi,
        },
        argumentUp: update => new()
        {
            Imsi = update.Imsi,

            // Version 1 may give a roaming number instead, which is no address for signalling.
            MscNumber = update.LocationInfo.MscNumber ?? update.VlrNumber,
            VlrNumber = update.VlrNumber,
            Lmsi = update.Lmsi,
        },
        resultDown: result => version == 1
            ? new() { HlrNumber = result.HlrNumber }
            : new() { ExtensibleUpdateLocationRes = new() { HlrNumber = result.HlrNumber } },
        resultUp: result => new() { HlrNumber = result.HlrNumber ?? result.ExtensibleUpdateLocationRes!.HlrNumber });

    private static OperationForm CancelLocation() => OperationForm.Older(
        Operations.CancelLocation,
        Operations.CancelLocationV2,
        argumentDown: cancel => new() { Imsi = cancel.Identity.Imsi, ImsiWithLmsi = cancel.Identity.ImsiWithLmsi },
        argumentUp: cancel => new() { Identity = new() { Imsi = cancel.Imsi, ImsiWithLmsi = cancel.ImsiWithLmsi } },
        resultDown: _ => Nothing.Value,
        resultUp: _ => new());

    private static OperationForm PurgeMs() => OperationForm.Older(
        Operations.PurgeMs,
        Operations.PurgeMsV2,
        argumentDown: purge => purge.VlrNumber is { } vlr ? new() { Imsi = purge.Imsi, VlrNumber = vlr } : null,
        argumentUp: purge => new() { Imsi = purge.Imsi, VlrNumber = purge.VlrNumber },
        resultDown: _ => Nothing.Value,
        resultUp: _ => new());

    private static OperationForm RestoreData() => OperationForm.Older(
        Operations.RestoreData,
        Operations.RestoreData,
        argumentDown: InVersion2,
        argumentUp: InVersion2,
        resultDown: result => new() { HlrNumber = result.HlrNumber, MsNotReachable = result.MsNotReachable },
        resultUp: result => result);

    private static RestoreDataArg InVersion2(RestoreDataArg restore) =>
        new() { Imsi = restore.Imsi, Lmsi = restore.Lmsi };

    private static OperationForm Reset(int version) => OperationForm.Older(
        Operations.Reset,
        Operations.ResetV2,
        argumentDown: reset => reset.SendingNodenumber.HlrNumber is { } hlr
            ? new()
            {
                NetworkResource = version == 1 ? NetworkResource.Hlr : null,
                HlrNumber = hlr,
                HlrList = reset.HlrList,
            }
            : null,
        argumentUp: reset =>
            new() { SendingNodenumber = new() { HlrNumber = reset.HlrNumber }, HlrList = reset.HlrList },
        resultDown: nothing => nothing,
        resultUp: nothing => nothing);
}
