using System.Net;
using System.Net.Sockets;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>
/// A GSN's address as MAP carries it: type and length in one octet, then the address (TS 23.003 5.1).
/// </summary>
public static class GsnAddress
{
    private const byte Ipv4 = 0x04;
    private const byte Ipv6 = 0x50;

    public static Octets Encode(IPAddress address) =>
        [address.AddressFamily == AddressFamily.InterNetwork ? Ipv4 : Ipv6, .. address.GetAddressBytes()];

    /// <summary>Null if the octets are neither an IPv4 nor an IPv6 address.</summary>
    public static IPAddress? Decode(Octets octets) =>
        octets.Span is [Ipv4, .. { Length: 4 }] or [Ipv6, .. { Length: 16 }] ? new IPAddress(octets.Span[1..]) : null;

    /// <summary>Why a node cannot give this address to its peers as its own, or null if it can.</summary>
    public static string? FaultOf(IPEndPoint own) =>
        own.Address.Equals(IPAddress.Any) || own.Address.Equals(IPAddress.IPv6Any)
            ? $"is {own}, but peers are told this address; name one of this machine's, such as 127.0.0.11:2123"
            : null;
}
