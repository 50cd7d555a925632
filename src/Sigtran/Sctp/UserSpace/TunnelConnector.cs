using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

internal static class TunnelConnector
{
    /// <summary>Makes the one association of a carrier, which closes with it.</summary>
    /// <param name="remote">The peer's address and SCTP port.</param>
    /// <param name="udpPort">The peer's UDP port, or 0 over raw IP.</param>
    public static async Task<Association> ConnectAsync(
        TransportContext context, Carrier carrier, IPEndPoint remote, int udpPort, CancellationToken cancellation)
    {
        using var undo = new Undo();
        var tunnel = undo.Add(new Tunnel(carrier, new IPEndPoint(remote.Address, udpPort), closed: carrier.Dispose));
        var socket = undo.Add(UserSocket.Open(Tunnel.Domain, context));
        socket.Bind(tunnel.Address(carrier.Local.Port));
        carrier.Refused = () => context.Loop.Post(() => socket.Fail(SocketError.ConnectionRefused));
        context.Loop.Spawn(() => carrier.ReceiveAsync(context.Loop, (_, _, packet) => tunnel.Input(packet)));

        var local = carrier.Local.AsSeenBy(remote.Address);
        if (local.Equals(remote) && context.Options.UdpPort is null && context.Options.RemoteUdpPort is null)
        {
            // The peer's port was free for the kernel to choose as ours, so nobody listens there.
            throw new SocketException((int)SocketError.ConnectionRefused);
        }

        await socket.ConnectAsync(tunnel.Address(remote.Port), count: 1, cancellation);
        return undo.Keep(new SctpAssociation(context, socket, local, remote, tunnel));
    }
}
