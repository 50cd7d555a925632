using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>Addresses in the form that the C libraries take and give.</summary>
internal static class SocketAddresses
{
    /// <summary>The size of <c>sockaddr_storage</c>.</summary>
    public const int StorageSize = 128;

    private const ushort LinuxInet = 2;
    private const int DiscardPort = 9;

    /// <summary>A <c>sockaddr</c> for each host, end to end.</summary>
    public static byte[] Pack(IEnumerable<IPAddress> hosts, int port) =>
    [
        .. hosts.Select(host => new IPEndPoint(host, port).Serialize())
            .SelectMany(address => address.Buffer[..address.Size].ToArray()),
    ];

    public static IPEndPoint Unpack(ReadOnlySpan<byte> address) =>
        new(new IPAddress(HostOf(address)), (address[2] << 8) | address[3]);

    public static ReadOnlySpan<byte> HostOf(ReadOnlySpan<byte> address) =>
        MemoryMarshal.Read<ushort>(address) == LinuxInet ? address[4..8] : address[8..24];

    public static bool IsWildcard(IPAddress host) => host.Equals(IPAddress.Any) || host.Equals(IPAddress.IPv6Any);

    /// <summary>The local address that routing picks for a peer, or the wildcard if there is no route.</summary>
    public static IPAddress SourceFor(IPAddress peer)
    {
        using var probe = new Socket(peer.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            // Connecting a UDP socket sends nothing.
            probe.Connect(peer, DiscardPort);
            return ((IPEndPoint)probe.LocalEndPoint!).Address;
        }
        catch (SocketException)
        {
            return peer.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;
        }
    }
}
