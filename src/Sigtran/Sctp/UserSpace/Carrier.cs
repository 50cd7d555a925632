using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>Where a packet came from. The UDP port is 0 over raw IP.</summary>
internal readonly record struct PacketSource(UInt128 Host, ushort UdpPort, ushort SctpPort);

/// <param name="address">The sender's <c>sockaddr</c>.</param>
internal delegate void PacketHandler(PacketSource source, ReadOnlySpan<byte> address, ReadOnlySpan<byte> packet);

/// <summary>The UDP or raw IP socket that carries the packets of one local SCTP port.</summary>
internal sealed class Carrier : IDisposable
{
    public const int CommonHeaderSize = 12;

    private const int ChunkHeaderSize = 4;
    private const int PacketsInOneTurn = 64;
    private const int BufferSize = 2 * 1024 * 1024;

    private readonly Socket socket;
    private readonly PortClaim? claim;
    private SocketWatch? watch;
    private bool disposed;

    private Carrier(Socket socket, TransportAddress local, PortClaim? claim)
    {
        this.socket = socket;
        this.claim = claim;
        Local = local;
        socket.Blocking = false;
        socket.ReceiveBufferSize = socket.SendBufferSize = BufferSize;
    }

    /// <summary>The bound address, with the SCTP port.</summary>
    public TransportAddress Local { get; }

    /// <summary>Called on any thread when ICMP says that nothing listens at the connected peer.</summary>
    public Action? Refused { get; set; }

    private bool IsRaw => claim is not null;

    /// <param name="peer">The only one to hear from, if there is only one.</param>
    public static Carrier OverUdp(TransportAddress local, int? udpPort, IPEndPoint? peer)
    {
        using var undo = new Undo();
        var host = local.OnlyEndPoint().Address;
        var socket = undo.Add(new Socket(host.AddressFamily, SocketType.Dgram, ProtocolType.Udp));
        socket.Bind(new IPEndPoint(host, udpPort ?? local.Port));
        if (peer is not null)
        {
            socket.Connect(peer);
        }

        var port = local.Port == 0 ? ((IPEndPoint)socket.LocalEndPoint!).Port : local.Port;
        return undo.Keep(new Carrier(socket, local with { Port = port }, claim: null));
    }

    public static Carrier OverRawIp(TransportAddress local)
    {
        using var undo = new Undo();
        var claim = undo.Add(PortClaim.Take(local));
        var socket = undo.Add(Linux.OpenSctpSocket(local.Primary.AddressFamily, Linux.Raw));
        PortFilter.Attach(socket, claim.Address.Port);
        socket.Bind(new IPEndPoint(local.Hosts[0], 0));
        return undo.Keep(new Carrier(socket, claim.Address, claim));
    }

    /// <summary>Any thread may send. A packet that cannot go is lost, as it could be on the way.</summary>
    public void Send(ReadOnlySpan<byte> packet, SocketAddress to)
    {
        try
        {
            socket.SendTo(packet, SocketFlags.None, to);
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            Note(failure);
        }
    }

    /// <summary>Hands over each packet, on the loop, until the carrier is disposed.</summary>
    public async Task ReceiveAsync(EventLoop loop, PacketHandler handle)
    {
        if (disposed)
        {
            return;
        }

        watch = loop.Watch(socket);
        var buffer = new byte[ushort.MaxValue];
        var from = new byte[new SocketAddress(Local.Primary.AddressFamily).Size];
        while (!disposed)
        {
            try
            {
                await watch.ReadableAsync();
                for (var left = PacketsInOneTurn; left > 0 && !disposed; left--)
                {
                    if (!Linux.TryReceiveFrom(socket, buffer, from, out var length))
                    {
                        break;
                    }

                    Unwrap(buffer.AsSpan(0, length), from, handle);
                }
            }
            catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
            {
                Note(failure);
            }
        }
    }

    public void Dispose()
    {
        disposed = true;
        watch?.Dispose();
        socket.Dispose();
        claim?.Dispose();
    }

    private void Unwrap(ReadOnlySpan<byte> packet, ReadOnlySpan<byte> from, PacketHandler handle)
    {
        if (IsRaw && socket.AddressFamily == AddressFamily.InterNetwork)
        {
            packet = packet[((packet[0] & 0xF) * 4)..];
        }

        // A neighbour's packet can slip into a raw socket before the filter is on, and must get no answer.
        if (disposed || packet.Length < CommonHeaderSize + ChunkHeaderSize ||
            (IsRaw && PortAt(packet, 2) != Local.Port))
        {
            return;
        }

        var host = SocketAddresses.HostOf(from);
        var key = host.Length == sizeof(uint) ? MemoryMarshal.Read<uint>(host) : MemoryMarshal.Read<UInt128>(host);
        handle(new PacketSource(key, PortAt(from, 2), PortAt(packet, 0)), from, packet);
    }

    private static ushort PortAt(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt16BigEndian(bytes[offset..]);

    private void Note(Exception failure)
    {
        if (failure is SocketException { SocketErrorCode: SocketError.ConnectionRefused })
        {
            Refused?.Invoke();
        }
    }
}
