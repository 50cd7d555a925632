using System.Net;
using System.Net.Sockets;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>TS 29.060 7.7.3.</summary>
public readonly record struct RouteingAreaIdentity(string Mcc, string Mnc, ushort Lac, byte Rac)
{
    public override string ToString() => $"{Mcc}-{Mnc}-{Lac}-{Rac}";

    // The third digit of the MNC, or a filler, comes between the MCC and the first two.
    internal static RouteingAreaIdentity Read(OctetReader reader)
    {
        var country = Tbcd.Decode(reader.Take(2).Span);
        var network = Tbcd.Decode(reader.Take(1).Span);
        return country.Length >= 3 && network.Length == 2 && (country + network).All(char.IsAsciiDigit)
            ? new RouteingAreaIdentity(country[..3], network + country[3..], reader.UInt16(), reader.Byte())
            : throw new GtpFormatException("A routeing area needs an MCC of three digits and an MNC of two or three.");
    }

    internal void Write(OctetWriter writer) =>
        writer.Put(Tbcd.Encode(Mcc + Mnc[2..]), 2).Put(Tbcd.Encode(Mnc.AsSpan(0, 2))).UInt16(Lac).Byte(Rac);
}

/// <summary>The type of a PDP context and, unless it is yet to be given out, its address (TS 29.060 7.7.27).</summary>
public sealed record EndUserAddress(PdpAddressType Type, Octets Address = default)
{
    private const int SpareBits = 0xF000;

    public static EndUserAddress DynamicIpv4 { get; } = new(PdpAddressType.Ipv4);

    /// <summary>The address, if there is exactly one.</summary>
    public IPAddress? IpAddress => Address.Length is 4 or 16 ? new IPAddress(Address.Span) : null;

    public static EndUserAddress Of(IPAddress address) => new(
        address.AddressFamily == AddressFamily.InterNetwork ? PdpAddressType.Ipv4 : PdpAddressType.Ipv6,
        Ie.Of(address));

    internal static PdpAddressType ReadType(OctetReader reader) => (PdpAddressType)(reader.UInt16() & ~SpareBits);

    internal OctetWriter WriteType(OctetWriter writer) => writer.UInt16(SpareBits | (int)Type);
}

/// <summary>The PDP type organisation in the high octet, and the type number in the low one.</summary>
public enum PdpAddressType
{
    Ppp = 0x0001,
    Ipv4 = 0x0121,
    Ipv6 = 0x0157,
    Ipv4v6 = 0x018D,
}

/// <summary>Where the APN of a request came from (TS 29.060 7.7.12).</summary>
public enum SelectionMode
{
    SubscriptionVerified = 0,
    FromMobileUnverified = 1,
    FromNetworkUnverified = 2,
}

/// <summary>Where the old SGSN may forward a context's packets: TEID Data II (TS 29.060 7.7.15).</summary>
public readonly record struct ForwardingTunnel(int Nsapi, uint Teid);

/// <summary>Authentication vectors as GTP lays them out (TS 29.060 7.7.7 and 7.7.35).</summary>
internal static class Vectors
{
    public static AuthenticationTriplet ReadTriplet(OctetReader reader) =>
        new() { Rand = reader.Take(16), Sres = reader.Take(4), Kc = reader.Take(8) };

    public static AuthenticationQuintuplet ReadQuintuplet(OctetReader reader) => new()
    {
        Rand = reader.Take(16),
        Xres = reader.Counted(),
        Ck = reader.Take(16),
        Ik = reader.Take(16),
        Autn = reader.Counted(),
    };

    public static void Write(OctetWriter writer, AuthenticationTriplet triplet) =>
        writer.Put(triplet.Rand, 16).Put(triplet.Sres, 4).Put(triplet.Kc, 8);

    public static void Write(OctetWriter writer, AuthenticationQuintuplet vector) =>
        writer.Put(vector.Rand, 16).Counted(vector.Xres).Put(vector.Ck, 16).Put(vector.Ik, 16).Counted(vector.Autn);
}
