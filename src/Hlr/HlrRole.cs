using Microsoft.AspNetCore.Routing;
using SuperChargerMap.Hlr.Admin;
using SuperChargerMap.Hlr.Authentication;
using SuperChargerMap.Hlr.Location;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Hlr.SupplementaryServices;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Hlr;

/// <summary>An HLR with its AuC.</summary>
internal sealed class HlrRole : INodeRole
{
    private readonly ISubscriberStore store;

    public HlrRole(HlrOptions options, NodeContext context, ISubscriberStore store)
    {
        this.store = store;
        Home = new HomeSide<Subscriber>(context, store, options.Policy());
        Provisioning = new Provisioning(Home, store);
        Vectors = new VectorSupply(Home);
        Ussd = new Ussd(Home);

        var map = new StoreGuard(context);
        new LocationManagement(Home).Serve(map);
        new AuthenticationManagement(Home, Vectors).Serve(map);
        map.Serve(Operations.ProcessUnstructuredSsRequest, request =>
            Ussd.AnswerAsync(ServedSubscriber.Of(request.Dialogue), request.Argument));
    }

    public static IReadOnlyList<Subsystem> Subsystems { get; } = [Subsystem.Hlr];

    public HomeSide<Subscriber> Home { get; }

    public Provisioning Provisioning { get; }

    public VectorSupply Vectors { get; }

    public Ussd Ussd { get; }

    public string? Trouble => store.Trouble;

    public static Task<int> RunAsync(string configFile) => NodeHost.RunAsync<HlrOptions>(
        "hlr",
        configFile,
        Subsystems,
        (options, context) => new HlrRole(options, context, JournaledSubscriberStore.Open(context.Loop, options.Data!)));

    public Task StartAsync() => Home.StartAsync();

    public async Task StopAsync()
    {
        Home.Stop();
        await store.DisposeAsync();
    }

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        SubscriberRoutes.Map(routes, Home.Context.Loop, Provisioning);
    }
}
