using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.ShortMessages;

/// <summary>reportSM-DeliveryStatus and readyForSM (TS 29.002 clauses 23.5 and 23.4).</summary>
internal sealed class MessagesWaiting(
    HomeSide<Subscriber> home, ISubscriberStore store, RecentRoutings routings, Alerting alerting)
{
    public async Task<ReportSmDeliveryStatusRes> ReportAsync(ReportSmDeliveryStatusArg report)
    {
        var centre = WaitingParty.At(report.ServiceCentreAddress)
            ?? throw new MapErrorException(MapErrors.UnexpectedDataValue);
        var routed = routings.Take(await store.GetAsync(report.Msisdn));
        var outcomes = OutcomesOf(report, routed);
        var waits = !report.SingleAttemptDelivery
            && outcomes.All(outcome => outcome.Kind != SmDeliveryOutcome.SuccessfulTransfer);

        var subscriber = await ChangeAsync(routed.Imsi, stored =>
        {
            stored = stored with { Waiting = waits ? stored.Waiting.With(centre) : stored.Waiting.Without(centre) };
            return outcomes.Aggregate(stored, (changed, outcome) => Apply(changed, outcome, routed));
        });
        return waits && !subscriber.Waiting.Has(centre)
            ? throw new MapErrorException(MapErrors.MessageWaitingListFull)
            : new ReportSmDeliveryStatusRes();
    }

    public async Task<ReadyForSmRes> ReadyAsync(ReadyForSmArg ready)
    {
        var domain = ready.AlertReasonIndicator ? Domain.Ps : Domain.Cs;
        await ChangeAsync(ready.Imsi, stored =>
        {
            var mcef = stored.Waiting.Mcef && ready.AlertReason != AlertReason.MemoryAvailable;

            // The node has just heard the mobile, so it has a record, whatever an older report said.
            return stored.MarkedPurged(domain, purged: false) with
            {
                Waiting = (stored.Waiting with { Mcef = mcef }).PresentIn(domain),
            };
        });
        return new ReadyForSmRes();
    }

    /// <summary>A gateway without GPRS support cannot say that it was given the SGSN, so that is worked out.</summary>
    private static Outcome[] OutcomesOf(ReportSmDeliveryStatusArg report, Subscriber routed)
    {
        var diagnostic = report.AbsentSubscriberDiagnosticSm;
        var additional = report.AdditionalAbsentSubscriberDiagnosticSm;
        var viaSgsn = report.DeliveryOutcomeIndicator
            || Diagnostic.ComesFromSgsn(diagnostic)
            || (!report.GprsSupportIndicator && diagnostic is null
                && Absence.Of(routed.Cs) is not null && Absence.Of(routed.Ps) is null);
        var first = new Outcome(viaSgsn ? Domain.Ps : Domain.Cs, report.SmDeliveryOutcome, diagnostic);
        if (report.AdditionalSmDeliveryOutcome is null && additional is null)
        {
            return [first];
        }

        // The additional fields are meant for the SGSN, but a diagnostic that names the MSC is believed.
        var isMsc = additional == Diagnostic.Of(NotReachableReason.MsPurged, Domain.Cs);
        var kind = report.AdditionalSmDeliveryOutcome ?? SmDeliveryOutcome.AbsentSubscriber;
        return [first, new Outcome(isMsc ? Domain.Cs : Domain.Ps, kind, additional)];
    }

    private static Subscriber Apply(Subscriber subscriber, Outcome outcome, Subscriber routed)
    {
        var (waiting, domain) = (subscriber.Waiting, outcome.Domain);
        var isBack = subscriber.RegistrationIn(domain) is { } now
            && Absence.Of(now) is null
            && !now.IsSameUpdateAs(routed.RegistrationIn(domain));
        return outcome.Kind switch
        {
            SmDeliveryOutcome.SuccessfulTransfer =>
                subscriber with { Waiting = (waiting with { Mcef = false }).PresentIn(domain) },
            SmDeliveryOutcome.MemoryCapacityExceeded =>
                subscriber with { Waiting = (waiting with { Mcef = true }).PresentIn(domain) },

            // The location update that would clear the flag has already happened.
            SmDeliveryOutcome.AbsentSubscriber when isBack => subscriber with { Waiting = waiting.PresentIn(domain) },
            SmDeliveryOutcome.AbsentSubscriber => CheckAbsentSubscriberSmInHlr(subscriber, outcome) with
            {
                Waiting = waiting.NotReachableIn(domain, outcome.Diagnostic),
            },
            _ => throw new MapErrorException(MapErrors.UnexpectedDataValue),
        };
    }

    /// <summary>Check_Absent_SubscriberSM_In_HLR (TS 23.116 clause 5.2.4.2).</summary>
    private static Subscriber CheckAbsentSubscriberSmInHlr(Subscriber subscriber, Outcome outcome) =>
        outcome.Diagnostic == Diagnostic.Of(NotReachableReason.MsPurged, outcome.Domain)
            ? subscriber.MarkedPurged(outcome.Domain, purged: true)
            : subscriber;

    private async Task<Subscriber> ChangeAsync(Imsi imsi, Func<Subscriber, Subscriber> change)
    {
        var (_, after) = await home.ChangeAsync(imsi, stored => change(Lookup.Known(stored)));
        alerting.Start(after!);
        return after!;
    }

    private sealed record Outcome(Domain Domain, SmDeliveryOutcome Kind, int? Diagnostic);
}
