using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>
/// SCTP over IP where the kernel has none. On the network the library uses raw sockets of its own, which gives
/// multi-homing. On loopback, where many nodes meet, a <see cref="Carrier"/> spares each the packets of the others.
/// </summary>
internal sealed class RawTransport : SocketTransport
{
    private readonly TransportContext context;

    public RawTransport(TransportContext context)
    {
        UserStack.Start();
        try
        {
            Linux.OpenSctpSocket(AddressFamily.InterNetwork, Linux.Raw).Dispose();
        }
        catch (SocketException failure)
        {
            throw new TransportException(
                "this kernel has no SCTP, and SCTP in user space needs root or CAP_NET_RAW; " +
                "run `modprobe sctp`, or use transport sctp-udp, which needs no privilege",
                failure);
        }

        this.context = context;
    }

    public override string Description => "user-space SCTP over raw IP";

    protected override IDisposable Listen(TransportAddress address, Action<IAssociation> accepted, Undo undo)
    {
        if (IsLoopback(address))
        {
            return new TunnelListener(context, Carrier.OverRawIp(address), accepted);
        }

        var (socket, claim) = Bind(address, paths: address.Hosts.Count, undo);
        return new RawListener(context, socket, claim, accepted);
    }

    protected override async Task<Association> ConnectAsync(
        TransportAddress address, Undo undo, CancellationToken cancellation)
    {
        var local = context.LocalFor(address);
        if (IsLoopback(address) && local.Hosts.Count == 1)
        {
            var carrier = Carrier.OverRawIp(local);
            return await TunnelConnector.ConnectAsync(context, carrier, address.Primary, udpPort: 0, cancellation);
        }

        var (socket, claim) = Bind(local, paths: address.Hosts.Count, undo);
        await socket.ConnectAsync(SocketAddresses.Pack(address.Hosts, address.Port), address.Hosts.Count, cancellation);
        return new SctpAssociation(context, socket, claim.Address.AsSeenBy(address.Hosts[0]), address.Primary, claim);
    }

    private static bool IsLoopback(TransportAddress address) =>
        address.Hosts is [var host] && IPAddress.IsLoopback(host);

    private (UserSocket Socket, PortClaim Claim) Bind(TransportAddress address, int paths, Undo undo)
    {
        UserStack.ReadNetwork();
        var claim = undo.Add(PortClaim.Take(address));
        var socket = undo.Add(UserSocket.Open(Linux.Domain(address.Primary.AddressFamily), context, paths));
        socket.Bind(SocketAddresses.Pack(address.Hosts, claim.Address.Port), address.Hosts.Count);
        return (socket, claim);
    }
}
