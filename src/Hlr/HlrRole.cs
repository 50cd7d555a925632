using Microsoft.AspNetCore.Routing;
using SuperChargerMap.Hlr.Admin;
using SuperChargerMap.Hlr.Authentication;
using SuperChargerMap.Hlr.Calls;
using SuperChargerMap.Hlr.Gsup;
using SuperChargerMap.Hlr.Location;
using SuperChargerMap.Hlr.PacketAccess;
using SuperChargerMap.Hlr.Postgres;
using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.Hlr.Restoration;
using SuperChargerMap.Hlr.ShortMessages;
using SuperChargerMap.Hlr.SubscriberInformation;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Hlr.SupplementaryServices;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Hlr;

/// <summary>An HLR with its AuC.</summary>
internal sealed class HlrRole : INodeRole
{
    private readonly ISubscriberStore store;
    private readonly Alerting alerting;

    public HlrRole(HlrOptions options, NodeContext context, ISubscriberStore store)
    {
        this.store = store;
        var frontEnds = store.Notices is { } way ? new FrontEnds(context, way, options.DescribeFrontEnd()) : null;
        Home = new HomeSide<Subscriber>(context, store, options.Policy(), frontEnds: frontEnds);
        Provisioning = new Provisioning(Home, store);
        Vectors = new VectorSupply(Home);
        Authentication = new AuthenticationManagement(Home, Vectors);
        Ussd = new Ussd(Home);
        Gsup = options.Gsup is null ? null : new HlrFrontEnd(this, options);

        var map = new StoreGuard(context);
        Restoration = new HlrRestoration(Home, store, map);
        alerting = new Alerting(Home, map);
        Home.Registered += (subscriber, _) => alerting.Start(subscriber);
        frontEnds?.NoticesMissed += map.OneAtATime("The search for alerts and resets", TakeUpAlertsAndResetsAsync);
        Serve(map);
    }

    public static IReadOnlyList<Subsystem> Subsystems { get; } = [Subsystem.Hlr];

    public HomeSide<Subscriber> Home { get; }

    public Provisioning Provisioning { get; }

    public VectorSupply Vectors { get; }

    public AuthenticationManagement Authentication { get; }

    /// <summary>Null at an HLR that serves no GSUP.</summary>
    public HlrFrontEnd? Gsup { get; }

    public Ussd Ussd { get; }

    public HlrRestoration Restoration { get; }

    public string? Trouble => store.Trouble;

    public static Task<int> RunAsync(string configFile) => NodeHost.RunAsync<HlrOptions>(
        "hlr",
        configFile,
        Subsystems,
        (options, context) => new HlrRole(options, context, ConnectionString.Is(options.Data)
            ? new PostgresSubscriberStore(context.Loop, options.Data!, context.Logs)
            : JournaledSubscriberStore.Open(context.Loop, options.Data!)));

    public async Task StartAsync()
    {
        try
        {
            await store.OpenAsync();
            await RestoreAsync();
            await Home.StartAsync();
            await TakeUpAlertsAndResetsAsync();
        }
        catch (StoreException failure)
        {
            throw new StartupException(failure.Message, failure);
        }

        Gsup?.Start();
    }

    /// <summary>Writes a backup into an empty journal. An HLR that starts on that journal restores itself.</summary>
    public Task BackUpAsync(IJournal target) => Backup.WriteAsync(store, target, Home.Context.Loop.Time.GetUtcNow());

    public async Task StopAsync()
    {
        Gsup?.Close();
        Home.Stop();
        Restoration.Stop();
        alerting.Stop();
        await store.DisposeAsync();
    }

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        SubscriberRoutes.Map(routes, Home.Context.Loop, Provisioning);
        new RestorationRoutes(this).Map(routes);
    }

    private async Task TakeUpAlertsAndResetsAsync()
    {
        await foreach (var subscriber in store.ScanPendingAsync().SelectMany(some => some))
        {
            alerting.Start(subscriber);
            Restoration.StartResets(subscriber);
        }
    }

    private async Task RestoreAsync()
    {
        try
        {
            await Restoration.StartAsync();
        }
        catch (StoreException failure)
        {
            throw new StartupException(
                $"the restore from backup is unfinished: {failure.Message}; mend that and start again", failure);
        }
    }

    private void Serve(StoreGuard map)
    {
        new LocationManagement(Home).Serve(map);
        Authentication.Serve(map);
        new ServiceControl(Provisioning).Serve(map);
        map.Serve(Operations.ProcessUnstructuredSsRequest, request =>
            Ussd.AnswerAsync(ServedSubscriber.Of(request.Dialogue), request.Argument));

        var calls = new SendRoutingInfoHlr(Home, store);
        map.Serve(Operations.SendRoutingInfo, request => calls.RunAsync(request.Argument));

        var routings = new RecentRoutings(Home.Context.Loop, Home.FrontEnds);
        var messages = new MessagesWaiting(Home, store, routings, alerting);
        map.Serve(Operations.SendRoutingInfoForSm, new SendRoutingInfoForSmHlr(Home, store, routings).RunAsync);
        map.Serve(Operations.ReportSmDeliveryStatus, request => messages.ReportAsync(request.Argument));
        map.Serve(Operations.ReadyForSm, request => messages.ReadyAsync(request.Argument));

        var packets = new NetworkRequestedContexts(Home);
        map.Serve(Operations.SendRoutingInfoForGprs, request => packets.SendRoutingInfoAsync(request.Argument));
        map.Serve(Operations.FailureReport, request => packets.FailureReportAsync(request.Argument));

        var interrogation = new AnyTimeInterrogationHlr(Home, store);
        map.Serve(Operations.AnyTimeInterrogation, request => interrogation.RunAsync(request.Argument));
        map.Serve(Operations.SendImsi, async request => (await store.GetAsync(request.Argument)).Imsi);
    }
}
