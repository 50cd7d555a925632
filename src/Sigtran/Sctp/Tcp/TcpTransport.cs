using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp.Tcp;

/// <summary>M3UA over TCP (RFC 4666 section 1.3.1), for places where SCTP cannot go.</summary>
internal sealed class TcpTransport(TransportContext context) : Transport
{
    private const int MaxKeepAliveProbes = 127;

    public override string Description => "TCP";

    public override IDisposable Listen(TransportAddress address, Action<IAssociation> accepted)
    {
        Socket? socket = null;
        try
        {
            socket = Open(OnlyEndPoint(address));
            socket.Bind(address.Primary);
            return new SocketListener(context, socket, Wrap, accepted);
        }
        catch (SocketException failure)
        {
            socket?.Dispose();
            throw TransportException.Cannot($"listen on {address} (TCP)", failure);
        }
    }

    public override async Task<IAssociation> ConnectAsync(TransportAddress address, CancellationToken cancellation)
    {
        Socket? socket = null;
        try
        {
            socket = Open(OnlyEndPoint(address));
            if (context.Options.Local is { } local)
            {
                socket.Bind(OnlyEndPoint(local));
            }

            await socket.ConnectAsync(address.Primary, cancellation);
            if (address.Primary.Equals(socket.LocalEndPoint))
            {
                // Nobody listens, and the kernel happened to choose the peer's port as ours.
                throw new SocketException((int)SocketError.ConnectionRefused);
            }

            var association = Wrap(socket);
            socket = null;
            return association;
        }
        catch (SocketException failure)
        {
            throw TransportException.Cannot($"connect to {address} (TCP)", failure);
        }
        finally
        {
            socket?.Dispose();
        }
    }

    private static IPEndPoint OnlyEndPoint(TransportAddress address) => address.Hosts.Count == 1
        ? address.Primary
        : throw new TransportException($"{address} has several addresses, but TCP has one path; use transport sctp");

    private static Socket Open(IPEndPoint end) => new(end.AddressFamily, SocketType.Stream, ProtocolType.Tcp);

    private TcpAssociation Wrap(Socket socket)
    {
        var seconds = Math.Clamp((int)context.Options.Sctp.Heartbeat.TotalSeconds, 1, short.MaxValue);
        var probes = Math.Clamp((int)context.Options.Sctp.Retransmissions, 1, MaxKeepAliveProbes);
        socket.NoDelay = true;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, seconds);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, seconds);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, probes);
        return new TcpAssociation(context, socket);
    }
}
