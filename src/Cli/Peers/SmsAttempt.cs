using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Cli.Peers;

/// <summary>One attempt of an SMS-GMSC: routing, the MSC, the SGSN, the report (TS 23.040 clause 8.1.1).</summary>
internal sealed class SmsAttempt(NodeContext context, Msisdn to, Action<string> say)
{
    // Absent subscriber diagnostics, TS 23.040 table 1a.
    private const int UnidentifiedAtMsc = 9;
    private const int UnidentifiedAtSgsn = 10;

    /// <summary>What informServiceCentre said of the HLR's message waiting data.</summary>
    private BitString? status;

    private bool HlrHasFlags => status is { } bits
        && (bits[MwStatusBits.MnrfSet] || bits[MwStatusBits.McefSet] || bits[MwStatusBits.MnrgSet]);

    public async Task<SmsOutcome> RunAsync(Octets tpdu)
    {
        RoutingInfoForSmRes route;
        try
        {
            route = await RouteAsync();
        }
        catch (MapException failure)
        {
            say($"{to} has no route: {PeerWords.Of(failure)}");
            return Try.Of(Subsystem.Msc, failure) is not { } absent ? SmsOutcome.Failed
                : status?[MwStatusBits.ScAddressNotIncluded] == false && HlrHasFlags ? Waiting()
                : await AskForAlertAsync([absent]);
        }

        List<Try> tries = [];
        foreach (var (node, number) in NodesOf(route.LocationInfoWithLmsi))
        {
            if (await ForwardAsync(node, number, route.Imsi, tpdu) is not { } result)
            {
                continue;
            }

            tries.Add(result);
            if (result.Outcome == SmDeliveryOutcome.SuccessfulTransfer)
            {
                if (tries.Count > 1 || HlrHasFlags)
                {
                    await ReportAsync(tries);
                }

                return SmsOutcome.Delivered;
            }
        }

        return tries.Count > 0 ? await AskForAlertAsync(tries) : SmsOutcome.Failed;
    }

    private static IEnumerable<(Subsystem Node, NodeNumber Number)> NodesOf(LocationInfoWithLmsi location)
    {
        var msc = location.GprsNodeIndicator ? location.AdditionalNumber?.MscNumber : location.NetworkNodeNumber;
        var sgsn = location.GprsNodeIndicator ? location.NetworkNodeNumber : location.AdditionalNumber?.SgsnNumber;
        foreach (var (node, address) in new[] { (Subsystem.Msc, msc), (Subsystem.Sgsn, sgsn) })
        {
            if (address is { } given && NodeNumber.From(given) is { } number)
            {
                yield return (node, number);
            }
        }
    }

    private Task<RoutingInfoForSmRes> RouteAsync() =>
        context.Map.ConverseAsync(ApplicationContexts.ShortMsgGateway, to.At(Subsystem.Hlr), dialogue =>
        {
            dialogue.Serve(Operations.InformServiceCentre, request =>
            {
                status = request.Argument.MwStatus;
                return Task.FromResult(Nothing.Value);
            });
            return dialogue.InvokeAsync(Operations.SendRoutingInfoForSm, new RoutingInfoForSmArg
            {
                Msisdn = to,
                SmRpPri = false,
                ServiceCentreAddress = context.Number,
                GprsSupportIndicator = true,
            });
        });

    /// <returns>Null for a failure that no alert will follow.</returns>
    private async Task<Try?> ForwardAsync(Subsystem node, NodeNumber number, Imsi imsi, Octets tpdu)
    {
        var name = $"{(node == Subsystem.Msc ? "MSC" : "SGSN")} {number}";
        try
        {
            await context.Map.CallAsync(Operations.MtForwardSm, number.At(node), new MtForwardSmArg
            {
                SmRpDa = new SmRpDa { Imsi = imsi },
                SmRpOa = new SmRpOa { ServiceCentreAddressOa = context.Number },
                SmRpUi = tpdu,
            });
            say($"{name} has delivered the text to {to}.");
            return new Try(node, SmDeliveryOutcome.SuccessfulTransfer);
        }
        catch (MapException failure)
        {
            say($"{name} could not deliver the text: {PeerWords.Of(failure)}");
            return Try.Of(node, failure);
        }
    }

    private async Task<SmsOutcome> AskForAlertAsync(List<Try> tries) =>
        await ReportAsync(tries) ? Waiting() : SmsOutcome.Failed;

    private SmsOutcome Waiting()
    {
        say($"The HLR will alert this centre when {to} can be reached.");
        return SmsOutcome.Waiting;
    }

    private async Task<bool> ReportAsync(List<Try> tries)
    {
        var (first, second) = (tries[0], tries.ElementAtOrDefault(1));
        try
        {
            await context.Map.CallAsync(Operations.ReportSmDeliveryStatus, to.At(Subsystem.Hlr), new()
            {
                Msisdn = to,
                ServiceCentreAddress = context.Number,
                SmDeliveryOutcome = first.Outcome,
                AbsentSubscriberDiagnosticSm = first.Diagnostic,
                GprsSupportIndicator = true,
                DeliveryOutcomeIndicator = first.Node == Subsystem.Sgsn,
                AdditionalSmDeliveryOutcome = second?.Outcome,
                AdditionalAbsentSubscriberDiagnosticSm = second?.Diagnostic,
            });
            return true;
        }
        catch (MapException failure)
        {
            say($"The HLR did not take the delivery report: {PeerWords.Of(failure)}");
            return false;
        }
    }

    /// <summary>An outcome at one node, of those that the HLR is told.</summary>
    private sealed record Try(Subsystem Node, SmDeliveryOutcome Outcome, int? Diagnostic = null)
    {
        public static Try? Of(Subsystem node, MapException failure) => failure switch
        {
            MapErrorException error when error.Error == MapErrors.AbsentSubscriberSm => new(
                node,
                SmDeliveryOutcome.AbsentSubscriber,
                (error.Parameter as AbsentSubscriberSmParam)?.AbsentSubscriberDiagnosticSm),
            MapErrorException error when error.Error == MapErrors.UnidentifiedSubscriber => new(
                node,
                SmDeliveryOutcome.AbsentSubscriber,
                node == Subsystem.Msc ? UnidentifiedAtMsc : UnidentifiedAtSgsn),
            MapErrorException
            {
                Parameter: SmDeliveryFailureCause
                {
                    SmEnumeratedDeliveryFailureCause: SmEnumeratedDeliveryFailureCause.MemoryCapacityExceeded,
                },
            } => new(node, SmDeliveryOutcome.MemoryCapacityExceeded),
            _ => null,
        };
    }
}
