using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Hlr;

/// <summary>What an HLR makes of a node that has lost or deleted a record (TS 23.116 clause 5.2.4).</summary>
internal static class PurgeCases
{
    // The diagnostics of TS 23.040 table 1a, through an MSC and through an SGSN.
    private static readonly (int Cs, int Ps) NoPagingResponse = (0, 5);
    private static readonly (int Cs, int Ps) Purged = (4, 8);

    [Case("5.2.4.1", "The VLR's purgedMS reaches the gateway as imsiDetach", In = Domains.Cs)]
    public static async Task PurgedMsIsMappedAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();
        hlr.A.Absence = AbsentSubscriberReason.PurgedMs;

        var error = await ExpectErrorAsync(hlr.Gateway.RouteCallAsync(), "the call", MapErrors.AbsentSubscriber);

        var reason = (error.Parameter as AbsentSubscriberParam)?.AbsentSubscriberReason;
        Expect(reason == AbsentSubscriberReason.ImsiDetach, $"the reason is \"{reason}\" instead of imsiDetach");
    }

    [Case("5.2.4.1", "After purgedMS the mobile is not reachable until its next update", In = Domains.Cs)]
    public static async Task PurgedMsIsKeptAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();
        hlr.A.Absence = AbsentSubscriberReason.PurgedMs;
        await ErrorOfAsync(hlr.Gateway.RouteCallAsync());
        Expect(hlr.A.RoamingNumberRequests == 1, "the HLR did not ask the VLR for one roaming number");
        hlr.A.Absence = null;

        await ExpectErrorAsync(hlr.Gateway.RouteCallAsync(), "the next call", MapErrors.AbsentSubscriber);
        await ExpectAbsentForMessagesAsync(hlr);

        await hlr.A.UpdateAsync();
        Expect(await ErrorOfAsync(hlr.Gateway.RouteCallAsync()) is null, "calls still fail after a new update");
    }

    [Case("5.2.4.1", "restoreData gets the data with its age", In = Domains.Cs)]
    public static async Task RestoreDataAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();

        await hlr.A.RestoreDataAsync();

        Expect(hlr.A.Download.Count > 0, "restoreData succeeded without a download");
        Expect(hlr.A.Held.Age is not null, "the restored data came without an age");
    }

    [Case("5.2.4.2", "A short message's diagnostic \"MS purged\" marks the mobile as purged")]
    public static async Task PurgedDiagnosticAsync(HlrScene hlr)
    {
        await FailDeliveryAsync(hlr, Purged);

        await ExpectAbsentForMessagesAsync(hlr);
        if (!hlr.IsPacket)
        {
            await ExpectErrorAsync(hlr.Gateway.RouteCallAsync(), "a call", MapErrors.AbsentSubscriber);
        }
    }

    [Case("5.2.4.2", "Another diagnostic does not mark the mobile as purged")]
    public static async Task OtherDiagnosticAsync(HlrScene hlr)
    {
        await FailDeliveryAsync(hlr, NoPagingResponse);

        var error = await ErrorOfAsync(hlr.IsPacket ? hlr.Gateway.RouteMessageAsync() : hlr.Gateway.RouteCallAsync());
        Expect(error is null, $"after a mere failed paging the gateway gets {error?.Error.Name}");
    }

    private static async Task FailDeliveryAsync(HlrScene hlr, (int Cs, int Ps) diagnostic)
    {
        await hlr.StartAtAAsync();
        await hlr.Gateway.RouteMessageAsync();
        await hlr.Gateway.ReportAbsenceAsync(hlr.IsPacket ? diagnostic.Ps : diagnostic.Cs);
    }

    private static async Task ExpectAbsentForMessagesAsync(HlrScene hlr) => await ExpectErrorAsync(
        hlr.Gateway.RouteMessageAsync(), "a short message", MapErrors.AbsentSubscriberSm, MapErrors.AbsentSubscriber);
}
