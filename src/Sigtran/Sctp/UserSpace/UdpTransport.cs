using System.Net;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>
/// SCTP over UDP (RFC 6951). The UDP socket is ours, because the library's own is one for the whole process, binds
/// every address, and says nothing of a clash.
/// </summary>
internal sealed class UdpTransport : SocketTransport
{
    private readonly TransportContext context;

    public UdpTransport(TransportContext context)
    {
        UserStack.Start();
        this.context = context;
    }

    public override string Description =>
        context.Options.UdpPort is { } port ? $"user-space SCTP over UDP port {port}" : "user-space SCTP over UDP";

    protected override IDisposable Listen(TransportAddress address, Action<IAssociation> accepted, Undo undo) =>
        new TunnelListener(context, Carrier.OverUdp(address, context.Options.UdpPort, peer: null), accepted);

    protected override Task<Association> ConnectAsync(
        TransportAddress address, Undo undo, CancellationToken cancellation)
    {
        var peer = new IPEndPoint(address.OnlyEndPoint().Address, context.Options.RemoteUdpPort ?? address.Port);
        var carrier = Carrier.OverUdp(context.LocalFor(address), context.Options.UdpPort, peer);
        return TunnelConnector.ConnectAsync(context, carrier, address.Primary, peer.Port, cancellation);
    }
}
