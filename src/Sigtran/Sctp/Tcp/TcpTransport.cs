using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp.Tcp;

/// <summary>M3UA over TCP (RFC 4666 section 1.3.1), for places where SCTP cannot go.</summary>
internal sealed class TcpTransport(TransportContext context) : SocketTransport
{
    private const int MaxKeepAliveProbes = 127;

    public override string Description => "TCP";

    protected override IDisposable Listen(TransportAddress address, Action<IAssociation> accepted, Undo undo)
    {
        var socket = undo.Add(Open(address.OnlyEndPoint()));
        socket.Bind(address.Primary);
        return new SocketListener(context, socket, Wrap, accepted);
    }

    protected override async Task<Association> ConnectAsync(
        TransportAddress address, Undo undo, CancellationToken cancellation)
    {
        var socket = undo.Add(Open(address.OnlyEndPoint()));
        if (context.Options.Local is not null)
        {
            socket.Bind(context.LocalFor(address).OnlyEndPoint());
        }

        await socket.ConnectAsync(address.Primary, cancellation);

        // Where nobody listens and the kernel happens to choose the peer's port as ours, TCP connects to itself.
        return address.Primary.Equals(socket.LocalEndPoint)
            ? throw new SocketException((int)SocketError.ConnectionRefused)
            : Wrap(socket);
    }

    private static Socket Open(IPEndPoint end) => new(end.AddressFamily, SocketType.Stream, ProtocolType.Tcp);

    private TcpAssociation Wrap(Socket socket)
    {
        var seconds = (int)Math.Ceiling(context.Options.Sctp.Heartbeat.TotalSeconds);
        var probes = Math.Min(context.Options.Sctp.Retransmissions, MaxKeepAliveProbes);
        socket.NoDelay = true;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, seconds);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, seconds);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, probes);
        return new TcpAssociation(context, socket);
    }
}
