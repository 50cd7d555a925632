using Microsoft.AspNetCore.Routing;
using SuperChargerMap.Gtp;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;
using SuperChargerMap.Sgsn.Location;
using SuperChargerMap.Sgsn.Sessions;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Sgsn;

/// <summary>An SGSN: the serving side with packet data, and GTP towards its neighbours and the GGSNs.</summary>
internal sealed class SgsnRole : INodeRole
{
    /// <param name="port">Where GTP runs. The role closes it when it stops.</param>
    public SgsnRole(SgsnOptions options, NodeContext context, IDatagramPort port, IJournal? journal = null)
    {
        Options = options;
        Gn = new GnInterface(options, context, port);
        Serving = new ServingSide(context, options, new PacketDomain(this), journal);
        Sessions = new SessionManagement(Serving, Gn, options);
        new OldSgsn(Serving, Gn, Sessions).Serve();
        new PduNotification(Serving, Gn, Sessions, options).Serve();
    }

    /// <summary>An SMS gateway that knows no GPRS calls an SGSN as an MSC (TS 29.002 clause 6.1.3.8.2).</summary>
    public static IReadOnlyList<Subsystem> Subsystems { get; } = [Subsystem.Sgsn, Subsystem.Msc];

    public SgsnOptions Options { get; }

    public GnInterface Gn { get; }

    public ServingSide Serving { get; }

    public SessionManagement Sessions { get; }

    public string? Trouble => null;

    public static Task<int> RunAsync(string configFile) => NodeHost.RunAsync<SgsnOptions>(
        "sgsn",
        configFile,
        Subsystems,
        (options, context) => new SgsnRole(options, context, new UdpPort(options.Gtp, context.Loop, context.Logs)));

    public Task StartAsync() => Serving.StartAsync();

    public Task StopAsync()
    {
        Gn.Dispose();
        return Serving.StopAsync();
    }

    public void MapRoutes(IEndpointRouteBuilder routes)
    {
        VisitorRoutes.Map(routes, Serving);
        SessionRoutes.Map(routes, Serving, Sessions);
    }
}
