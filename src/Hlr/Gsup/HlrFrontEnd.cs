using System.Runtime.CompilerServices;
using SuperChargerMap.Gsup;
using SuperChargerMap.Hlr.Authentication;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Hlr.SupplementaryServices;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Gsup;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Gsup;

/// <summary>The HLR in osmo-hlr's place. A GSUP client is a conventional serving node, known by its IPA name.</summary>
internal sealed class HlrFrontEnd : GsupFrontEnd
{
    private readonly HomeSide<Subscriber> home;
    private readonly VectorSupply vectors;
    private readonly AuthenticationManagement authentication;
    private readonly Ussd ussd;
    private readonly ServiceControl services;
    private readonly SuperChargedLocationUpdatingHlr<Subscriber> updating;

    /// <summary>Subscribers share a few subscriptions, so an update seldom has to work its contexts out.</summary>
    private readonly ConditionalWeakTable<Subscription, ValueList<GsupPdpInfo>> contexts = [];

    public HlrFrontEnd(HlrRole hlr, HlrOptions options)
        : base(hlr.Home.Context, options)
    {
        (home, vectors, authentication, ussd) = (hlr.Home, hlr.Vectors, hlr.Authentication, hlr.Ussd);
        services = new(hlr.Provisioning);
        updating = new(home);
        home.Channels.Gsup = new GsupNodeChannel(this);
    }

    protected override void OnConnected(GsupConnection client)
    {
        foreach (var domain in HomeRecords.Domains)
        {
            home.OnReachable(new ServingNode { Domain = domain, GsupName = client.Name });
        }
    }

    protected override async Task<GsupMessage> UpdateLocationAsync(GsupConnection client, GsupMessage request)
    {
        try
        {
            // A GSUP node cannot ask the previous node about the mobile, so only the HLR can tell that node.
            await updating.RunAsync(new Update(this, client, request)
            {
                Imsi = request.Imsi,
                Node = NodeOf(client, request),
                InformPreviousNetworkEntity = true,
            });
            return request.Result();
        }
        catch (MapErrorException) when (request.Domain == GsupDomain.Cs)
        {
            // MAP calls such a subscriber unknown. osmo-hlr's cause leaves the SIM valid in other networks.
            if (await home.FindAsync(request.Imsi) is { Subscription.CsAccess: false })
            {
                return request.Error(GsupCause.PlmnNotAllowed);
            }

            throw;
        }
    }

    protected override async Task<ValueList<GsupAuthTuple>> GetVectorsAsync(
        GsupConnection client, GsupMessage request, int count)
    {
        var (umts, gsm, keys) = await vectors.GetAsync(new(request.Imsi, count, DomainOf(request), client.Name)
        {
            Resynchronisation = request is { Rand: { } rand, Auts: { } auts } ? (rand, auts) : null,
            ForEutran = request.CurrentRat == GsupRat.Eutran,
        });
        return
        [
            .. gsm.Select(vector => vector.ToTuple()),
            .. umts.Select(vector => vector.ToTuple(
                keys!.GsmAlgorithm is null ? vector.ToTriplet() : AuthenticationCentre.Triplet(keys, vector.Rand))),
        ];
    }

    protected override void NoteAuthenticationFailure(GsupConnection client, GsupMessage report) =>
        authentication.NoteFailure(report.Imsi, client.Name, FailureCause.WrongUserResponse);

    protected override async Task<GsupMessage> PurgeMsAsync(GsupConnection client, GsupMessage request)
    {
        var node = NodeOf(client, request);
        var purged = await home.PurgeAsync(request.Imsi, node);
        return request.Result() with { FreezePtmsi = PurgeMsHlr.ResultFor(node, purged).FreezePTmsi };
    }

    protected override async Task CheckSubscriberAsync(Imsi imsi) => await home.GetAsync(imsi);

    protected override Task<Component> ProcessSsAsync(GsupConnection client, GsupMessage request, Invoke invoke)
    {
        return Perform(Operations.ProcessUnstructuredSsRequest, ussd.AnswerAsync)
            ?? Perform(Operations.RegisterSs, services.RegisterAsync)
            ?? Perform(Operations.EraseSs, services.EraseAsync)
            ?? Perform(Operations.ActivateSs, services.ActivateAsync)
            ?? Perform(Operations.DeactivateSs, services.DeactivateAsync)
            ?? Perform(Operations.InterrogateSs, services.InterrogateAsync)
            ?? invoke.NotSupportedAsync();

        Task<Component>? Perform<TArg, TResult>(
            Operation<TArg, TResult> operation, Func<Imsi, TArg, Task<TResult>> procedure) =>
            invoke.AnswerIfNamed(operation, argument => procedure(request.Imsi, argument));
    }

    private static Domain DomainOf(GsupMessage request) => request.Domain == GsupDomain.Cs ? Domain.Cs : Domain.Ps;

    private static ServingNode NodeOf(GsupConnection client, GsupMessage request) =>
        new() { Domain = DomainOf(request), GsupName = client.Name };

    private GsupMessage InsertDataFor(Subscriber subscriber, Domain domain) => GsupData.InsertData(
        subscriber.Imsi, domain, subscriber.Msisdn?.ToString(), domain == Domain.Ps ? ContextsOf(subscriber) : []);

    private ValueList<GsupPdpInfo> ContextsOf(Subscriber subscriber) => contexts.GetValue(
        subscriber.Subscription, static shared => GsupData.ContextsOf(shared.DataFor(Domain.Ps, msisdn: null)));

    private sealed class Update(HlrFrontEnd frontEnd, GsupConnection client, GsupMessage request) : LocationRequest
    {
        public override async Task<bool?> DownloadAsync(HomeRecord record, AgeIndicator? age)
        {
            await GsupFrontEnd.DownloadAsync(client, request, frontEnd.InsertDataFor((Subscriber)record, Node.Domain));
            return null;
        }
    }
}
