using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Conformance.Hlr;

/// <summary>A gateway MSC that asks the HLR where to take calls and short messages.</summary>
internal sealed class Gateway(HlrScene scene)
{
    private NodeNumber ServiceCentre => scene.Tester.NumberOf(Part.ServiceCentre);

    public Task RouteCallAsync() => AskAsync(Operations.SendRoutingInfo, new()
    {
        Msisdn = scene.Msisdn,
        InterrogationType = InterrogationType.BasicCall,
        GmscOrGsmScfAddress = scene.Tester.NumberOf(Part.Gateway),
    });

    /// <summary>With priority, so that only a purge, and no mere failed delivery, holds the message back.</summary>
    public Task RouteMessageAsync() => AskAsync(Operations.SendRoutingInfoForSm, new()
    {
        Msisdn = scene.Msisdn,
        SmRpPri = true,
        ServiceCentreAddress = ServiceCentre,
        GprsSupportIndicator = true,
    });

    /// <param name="diagnostic">Of TS 23.040 table 1a.</param>
    public Task ReportAbsenceAsync(int diagnostic) => AskAsync(Operations.ReportSmDeliveryStatus, new()
    {
        Msisdn = scene.Msisdn,
        ServiceCentreAddress = ServiceCentre,
        SmDeliveryOutcome = SmDeliveryOutcome.AbsentSubscriber,
        AbsentSubscriberDiagnosticSm = diagnostic,
        GprsSupportIndicator = true,
        DeliveryOutcomeIndicator = scene.IsPacket,
    });

    private Task<TResult> AskAsync<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument) =>
        scene.Tester.Map.CallAsync(operation, scene.Hlr, argument, scene.Tester.As(Part.Gateway, Subsystem.Msc));
}
