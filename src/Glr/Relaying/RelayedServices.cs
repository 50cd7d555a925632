using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Glr.Relaying;

/// <summary>
/// The services that the GLR only passes on (TS 29.120 table 17.2/1). It reads an argument for the subscriber, and
/// leaves it, the answer and any nested operation as they are.
/// </summary>
internal sealed class RelayedServices(RoamerCache cache, Relay relay)
{
    private static readonly (ApplicationContext Context, Way Way)[] Table =
    [
        (ApplicationContexts.InfoRetrieval, Way.ToHlr),
        (ApplicationContexts.AuthenticationFailureReport, Way.ToHlr),
        (ApplicationContexts.ImsiRetrieval, Way.ToHlr),
        (ApplicationContexts.NetworkFunctionalSs, Way.ToHlr),
        (ApplicationContexts.CallCompletion, Way.ToHlr),
        (ApplicationContexts.IstAlerting, Way.ToHlr),
        (ApplicationContexts.NetworkUnstructuredSs, Way.Either),
        (ApplicationContexts.Reporting, Way.Either),
        (ApplicationContexts.SubscriberInfoEnquiry, Way.ToNode),
        (ApplicationContexts.ServiceTermination, Way.ToSwitch),
        (ApplicationContexts.LocationSvcEnquiry, Way.ToSwitch),
    ];

    /// <summary>Each operation has its own way to say that it has no such subscriber.</summary>
    private static readonly MapError[] Unknown =
    [
        MapErrors.UnidentifiedSubscriber, MapErrors.UnknownSubscriber, MapErrors.AbsentSubscriber,
        MapErrors.UnexpectedDataValue,
    ];

    private enum Way
    {
        ToHlr,
        ToNode,
        ToSwitch,

        /// <summary>To the HLR if the GLR was called as one, and else to the node (TS 29.120 clause 19.1).</summary>
        Either,
    }

    public void Serve()
    {
        foreach (var (context, way) in Table)
        {
            cache.Context.Map.ServeRaw(context, request => PassAsync(request, way));
        }
    }

    private static object? Read(MapRequest request)
    {
        try
        {
            return request.Operation.Argument.DecodeObject(request.Parameter.Memory);
        }
        catch (BerException)
        {
            throw new MapErrorException(MapErrors.UnexpectedDataValue);
        }
    }

    /// <summary>Supplementary services name the subscriber in the dialogue (TS 29.002 table 7.3/2).</summary>
    private static Imsi SubscriberOf(MapDialogue dialogue, object? argument) => argument switch
    {
        Imsi imsi => imsi,
        SendAuthenticationInfoArg request => request.Imsi,
        SendParametersArg request => request.SubscriberId.Imsi,
        AuthenticationFailureReportArg report => report.Imsi,
        BeginSubscriberActivityArg activity => activity.Imsi,
        IstAlertArg alert => alert.Imsi,
        IstCommandArg command => command.Imsi,
        SetReportingStateArg request => request.Imsi,
        StatusReportArg report => report.Imsi,
        RemoteUserFreeArg recall => recall.Imsi,
        ProvideSubscriberInfoArg request => request.Imsi,
        ProvideSubscriberLocationArg request => request.Imsi,
        _ => dialogue.DestinationReference is { } reference ? Imsi.FromTbcd(reference.TbcdDigits) : null,
    } ?? throw new MapErrorException(MapErrors.DataMissing);

    private static MapErrorException UnknownTo(Operation operation) =>
        new(Unknown.FirstOrDefault(operation.MayReturn, MapErrors.SystemFailure));

    private async Task<Octets> PassAsync(MapRequest<Octets> request, Way way)
    {
        var (dialogue, argument) = (request.Dialogue, Read(request));
        relay.AnswerAsCalled(dialogue);
        var goesHome = way == Way.ToHlr || (way == Way.Either && dialogue.Called.Subsystem == Subsystem.Hlr);
        var leg = relay.LegOf(dialogue)
            ?? (goesHome ? ToHlr(request, argument) : await ToNodeAsync(request, argument, way));
        if (argument is SetReportingStateArg { Imsi: { } monitored, CcbsMonitoring: { } state })
        {
            cache.StayOf(new(monitored, Domain.Cs))?.Monitored = state == ReportingState.StartMonitoring;
        }

        try
        {
            return await relay.PassAsync(request, leg, WithoutNodeNumber(argument) ?? request.Parameter);
        }
        catch (MapErrorException refusal)
            when (argument is SendAuthenticationInfoArg vectors && refusal.EndsSubscription())
        {
            // No update follows a failed authentication, and the cancel may have been lost.
            cache.StayOf(new(vectors.Imsi, Domain.Cs))?.Confirmed = false;
            cache.StayOf(new(vectors.Imsi, Domain.Ps))?.Confirmed = false;
            throw;
        }
    }

    private Leg ToHlr(MapRequest request, object? argument)
    {
        var from = request.Dialogue.Remote.Subsystem switch
        {
            Subsystem.Msc => cache.Homes.ImMsc,
            Subsystem.Sgsn => cache.Homes.AsNodeOf(Domain.Ps),
            _ => cache.Homes.AsNodeOf(Domain.Cs),
        };
        var hlr = request.Operation == Operations.SendImsi
            ? Msisdn.From((AddressString)argument!)?.At(Subsystem.Hlr)
            : HomeNetwork.HlrOf(SubscriberOf(request.Dialogue, argument), cache.Options.HomeNetworks);
        return new Leg(from, hlr ?? throw UnknownTo(request.Operation));
    }

    private async Task<Leg> ToNodeAsync(MapRequest request, object? argument, Way way)
    {
        var key = new ProfileKey(SubscriberOf(request.Dialogue, argument), cache.Homes.DomainOf(request.Dialogue));
        var node = (await cache.LocateAsync(key))?.Node ?? throw UnknownTo(request.Operation);
        return way == Way.ToSwitch ? relay.ToSwitch(node) : relay.ToNode(node);
    }

    /// <summary>The argument with the GLR in the place of the node, or null if it names none.</summary>
    private Octets? WithoutNodeNumber(object? argument)
    {
        AddressString? own = cache.Context.Number;
        return argument switch
        {
            AuthenticationFailureReportArg report => new Octets(Ber.Encode(report with
            {
                VlrNumber = report.VlrNumber is null ? null : own,
                SgsnNumber = report.SgsnNumber is null ? null : own,
            })),
            BeginSubscriberActivityArg activity =>
                new Octets(Ber.Encode(activity with { OriginatingEntityNumber = own.Value })),
            _ => default(Octets?),
        };
    }
}
