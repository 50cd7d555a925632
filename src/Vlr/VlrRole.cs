using Microsoft.AspNetCore.Routing;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Vlr.Calls;
using SuperChargerMap.Vlr.Location;
using SuperChargerMap.Vlr.SupplementaryServices;

namespace SuperChargerMap.Vlr;

/// <summary>A VLR with its MSC. Both answer to the node's one number.</summary>
internal sealed class VlrRole : INodeRole
{
    public VlrRole(VlrOptions options, NodeContext context, IJournal? journal = null)
    {
        Serving = new ServingSide(context, options, new CircuitDomain(context, options), journal);
        Calls = new TerminatingCalls(Serving, options);
        SendIdentification.Serve(Serving, imsi => options.MtRoamingForwarding && Calls.Incoming.AnyFor(imsi));
    }

    public static IReadOnlyList<Subsystem> Subsystems { get; } = [Subsystem.Vlr, Subsystem.Msc];

    public ServingSide Serving { get; }

    public TerminatingCalls Calls { get; }

    public string? Trouble => null;

    public static Task<int> RunAsync(string configFile) =>
        NodeHost.RunAsync<VlrOptions>(
            "vlr", configFile, Subsystems, (options, context) => new VlrRole(options, context));

    public Task StartAsync() => Serving.StartAsync();

    public Task StopAsync() => Serving.StopAsync();

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        VisitorRoutes.Map(routes, Serving);
        CallRoutes.Map(routes, Serving.Context.Loop, Calls);
        ServiceRoutes.Map(routes, Serving);
    }
}
