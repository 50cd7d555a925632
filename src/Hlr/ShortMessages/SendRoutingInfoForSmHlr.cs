using SuperChargerMap.Hlr.Calls;
using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.ShortMessages;

/// <summary>Where to deliver a text (TS 29.002 clause 23.3.2, TS 23.040 clause 3.2.5).</summary>
internal sealed class SendRoutingInfoForSmHlr(
    HomeSide<Subscriber> home, ISubscriberStore store, RecentRoutings routings)
{
    private const int MwStatusLength = 6;

    public async Task<RoutingInfoForSmRes> RunAsync(MapRequest<RoutingInfoForSmArg> request)
    {
        var text = request.Argument;
        var subscriber = await store.GetAsync(text.Msisdn);
        subscriber.Subscription.Require(BasicService.Of(Teleservice.SmsMt));
        if (text.SmDeliveryNotIntended is not null)
        {
            return new()
            {
                Imsi = subscriber.Imsi,
                LocationInfoWithLmsi = new() { NetworkNodeNumber = home.Context.Number },
            };
        }

        var location = Locate(subscriber, text);
        if (location is null && !text.SingleAttemptDelivery)
        {
            // The mobile may turn up before the change is made. The text is then routed, and nobody waits.
            var revision = await home.ChangeAsync(subscriber.Imsi, stored =>
                stored is not null && Locate(stored, text) is null ? Wait(stored, text) : stored);
            subscriber = Lookup.Known(revision.After);
            location = Locate(subscriber, text);
        }

        InformServiceCentre(request, subscriber.Waiting);
        if (location is null)
        {
            throw Absent(subscriber, text.GprsSupportIndicator);
        }

        routings.Note(subscriber);
        return new RoutingInfoForSmRes { Imsi = subscriber.Imsi, LocationInfoWithLmsi = location };
    }

    private static int? DiagnosticOf(Subscriber subscriber, Domain domain) =>
        Absence.Of(subscriber.RegistrationIn(domain)) is { } reason
            ? Diagnostic.Of(reason, domain)
            : subscriber.Waiting.ReasonIn(domain);

    /// <summary>A gateway without GPRS support takes one diagnostic: the MSC's, if the mobile has an MSC.</summary>
    private static MapErrorException Absent(Subscriber subscriber, bool takesBoth)
    {
        var first = !takesBoth && subscriber is { Cs: null, Ps: not null } ? Domain.Ps : Domain.Cs;
        return new(MapErrors.AbsentSubscriberSm, new AbsentSubscriberSmParam
        {
            AbsentSubscriberDiagnosticSm = DiagnosticOf(subscriber, first),
            AdditionalAbsentSubscriberDiagnosticSm = takesBoth ? DiagnosticOf(subscriber, Domain.Ps) : null,
        });
    }

    private static Subscriber Wait(Subscriber subscriber, RoutingInfoForSmArg text)
    {
        var waiting = subscriber.Waiting;
        foreach (var domain in HomeRecords.Domains.Where(subscriber.Subscription.HasAccess))
        {
            if (Absence.Of(subscriber.RegistrationIn(domain)) is { } reason)
            {
                waiting = waiting.NotReachableIn(domain, Diagnostic.Of(reason, domain));
            }
        }

        return subscriber with
        {
            Waiting = WaitingParty.At(text.ServiceCentreAddress) is { } centre ? waiting.With(centre) : waiting,
        };
    }

    private static void InformServiceCentre(MapRequest<RoutingInfoForSmArg> request, WaitingData waiting)
    {
        var text = request.Argument;
        var isListed = WaitingParty.At(text.ServiceCentreAddress) is { } centre && waiting.Has(centre);
        var mnrg = waiting.Mnrg && text.GprsSupportIndicator;
        if (!isListed && !waiting.Mnrf && !waiting.Mcef && !mnrg)
        {
            return;
        }

        (int Bit, bool IsSet)[] status =
        [
            (MwStatusBits.ScAddressNotIncluded, !isListed),
            (MwStatusBits.MnrfSet, waiting.Mnrf),
            (MwStatusBits.McefSet, waiting.Mcef),
            (MwStatusBits.MnrgSet, mnrg),
        ];
        request.Dialogue.Notify(Operations.InformServiceCentre, new InformServiceCentreArg
        {
            MwStatus = BitString.Of([.. from flag in status where flag.IsSet select flag.Bit]).PaddedTo(MwStatusLength),
            AbsentSubscriberDiagnosticSm = waiting.MscReason,
            AdditionalAbsentSubscriberDiagnosticSm = mnrg ? waiting.SgsnReason : null,
        });
    }

    /// <summary>The nodes to try, the MSC first, or null if the mobile is absent.</summary>
    /// <exception cref="MapErrorException">Texts are barred, or the mobile's only nodes do not speak MAP.</exception>
    private LocationInfoWithLmsi? Locate(Subscriber subscriber, RoutingInfoForSmArg text)
    {
        var csBarring = IncomingBarring.CauseOf(subscriber.Subscription, subscriber.Cs, home.Policy);
        var psBarring = IncomingBarring.CauseOf(subscriber.Subscription, subscriber.Ps, home.Policy);
        var vlr = csBarring is null ? NodeIn(Domain.Cs) : null;
        var sgsn = psBarring is null ? NodeIn(Domain.Ps) : null;
        return (vlr?.Msc, sgsn?.Number) switch
        {
            ({ } msc, { } other) when text.GprsSupportIndicator =>
                new() { NetworkNodeNumber = msc, AdditionalNumber = new() { SgsnNumber = other } },
            ({ } msc, _) => new() { NetworkNodeNumber = msc },
            (_, { } only) => new() { NetworkNodeNumber = only, GprsNodeIndicator = text.GprsSupportIndicator },
            _ when (csBarring ?? psBarring) is { } cause => throw cause.ToError(),
            _ when (vlr ?? sgsn) is not null => throw new MapErrorException(MapErrors.FacilityNotSupported),
            _ => null,
        };

        // A priority message is tried even where the last one failed. Full memory holds back no message.
        ServingNode? NodeIn(Domain domain) =>
            subscriber.RegistrationIn(domain) is { } registration
            && Absence.Of(registration) is null
            && (text.SmRpPri || !subscriber.Waiting.IsNotReachableIn(domain))
                ? registration.Node
                : null;
    }
}
