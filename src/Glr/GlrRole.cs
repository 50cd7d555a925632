using Microsoft.AspNetCore.Routing;
using SuperChargerMap.Glr.Admin;
using SuperChargerMap.Glr.Location;
using SuperChargerMap.Glr.Reaching;
using SuperChargerMap.Glr.Relaying;
using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Gtp;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Glr;

/// <summary>
/// A Gateway Location Register with its IM-MSC and IM-GSN (TS 23.119): the HLR of a visited network's nodes, and one
/// VLR and SGSN to each home network.
/// </summary>
internal sealed class GlrRole : INodeRole
{
    private readonly JournaledStore<Roamer> store;
    private readonly GlrRestoration restoration;
    private readonly ImGsn? imGsn;

    /// <param name="journal">Null keeps the cache in memory only.</param>
    /// <param name="port">Where the IM-GSN runs, if there is one. The role closes it when it stops.</param>
    public GlrRole(GlrOptions options, NodeContext context, IJournal? journal, IDatagramPort? port)
    {
        store = RoamerFormat.Load(context.Loop, journal);
        Cache = new RoamerCache(options, context, store);
        restoration = new GlrRestoration(Cache);

        var relay = new Relay(Cache);
        var waiting = new MessagesWaiting(Cache, relay);
        var map = new StoreGuard(context);
        new LocationUpdating(Cache, restoration, waiting).Serve(map);
        new SubscriberDataManagement(Cache).Serve(map);
        new PurgeMs(Cache, relay).Serve(map);
        new TerminatingTraffic(Cache, relay).Serve(map);
        restoration.Serve(map);
        waiting.Serve(map);
        new RelayedServices(Cache, relay).Serve();
        if (port is not null)
        {
            var gtp = new GtpEndpoint(port, context.Loop, context.Random, context.Logs, capture: context.Capture);
            imGsn = new ImGsn(Cache, gtp);
            imGsn.Serve();
        }
    }

    /// <summary>The visited nodes call the first. Home networks call the others.</summary>
    public static IReadOnlyList<Subsystem> Subsystems { get; } =
        [Subsystem.Hlr, Subsystem.Vlr, Subsystem.Msc, Subsystem.Sgsn];

    public RoamerCache Cache { get; }

    public string? Trouble => store.Trouble;

    public static Task<int> RunAsync(string configFile) => NodeHost.RunAsync<GlrOptions>(
        "glr",
        configFile,
        Subsystems,
        (options, context) => new GlrRole(
            options,
            context,
            options.Data is { } folder ? RoamerFormat.OpenJournal(folder) : null,
            options.Gtp is { } address ? new UdpPort(address, context.Loop, context.Logs) : null));

    public async Task StartAsync()
    {
        await Cache.Home.StartAsync();
        restoration.Start();
    }

    public async Task StopAsync()
    {
        imGsn?.Stop();
        restoration.Stop();
        Cache.Home.Stop();
        await store.DisposeAsync();
    }

    public void MapRoutes(IEndpointRouteBuilder routes) => RoamerRoutes.Map(routes, Cache);
}
