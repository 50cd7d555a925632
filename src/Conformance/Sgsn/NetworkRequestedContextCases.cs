using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Gtp;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Sgsn;

/// <summary>A packet for a mobile of which the SGSN has no record (TS 23.116 clause 5.2.4).</summary>
internal static class NetworkRequestedContextCases
{
    [Case("5.2.4", "A network-requested PDP context for a deleted record is refused as TS 23.060 says")]
    public static async Task ContextAfterDeletionAsync(SgsnScene sgsn)
    {
        await sgsn.Mobile.ArriveAsync();
        await sgsn.Mobile.DoAsync(OperatorAction.Evict);

        var cause = (await sgsn.NotifyAsync()).Cause;

        Expect(
            cause is GtpCause.ImsiNotKnown or GtpCause.MsIsGprsDetached,
            $"the cause is {cause} instead of \"IMSI not known\" or \"MS is GPRS detached\"");
    }
}
