using System.Net;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>What is left of a frame under its link and IP headers.</summary>
/// <param name="IsFragment">IP has split the packet, and this is one part.</param>
internal sealed record IpPacket(
    Frame Frame, IPAddress From, IPAddress To, byte Protocol, ReadOnlyMemory<byte> Payload, bool IsFragment)
{
    private const int EthernetTypeOffset = 12;
    private const int LinuxCookedTypeOffset = 14;
    private const int LinuxCooked2Size = 20;
    private const int VlanTagSize = 4;
    private const int MoreFragmentsAndOffset = 0x3FFF;
    private const byte Ipv6Fragment = 44;

    /// <summary>The end point of the port that SCTP, TCP and UDP all have first.</summary>
    public IPEndPoint Source => new(From, ReadUInt16BigEndian(Payload.Span));

    public IPEndPoint Destination => new(To, ReadUInt16BigEndian(Payload.Span[2..]));

    /// <summary>Null if the frame does not hold IP.</summary>
    public static IpPacket? Read(Frame frame)
    {
        var bytes = frame.Link switch
        {
            LinkType.Ethernet => UnderEtherType(frame.Bytes, EthernetTypeOffset, EthernetTypeOffset + 2),
            LinkType.LinuxCooked => UnderEtherType(frame.Bytes, LinuxCookedTypeOffset, LinuxCookedTypeOffset + 2),
            LinkType.LinuxCooked2 => UnderEtherType(frame.Bytes, typeOffset: 0, LinuxCooked2Size),
            LinkType.Null or LinkType.Loop => frame.Bytes[Math.Min(sizeof(uint), frame.Bytes.Length)..],
            _ => frame.Bytes,
        };
        return bytes.Span switch
        {
            [>= 0x45 and <= 0x4F, ..] when bytes.Length >= Wire.Ipv4HeaderSize => ReadVersion4(frame, bytes),
            [>= 0x60 and <= 0x6F, ..] when bytes.Length >= Wire.Ipv6HeaderSize => ReadVersion6(frame, bytes),
            _ => null,
        };
    }

    public CapturedMessage Carrying(CapturedProtocol protocol, ushort stream, ReadOnlyMemory<byte> message) =>
        new(Frame.Number, Frame.Time, Source, Destination, protocol, stream, message);

    private static ReadOnlyMemory<byte> UnderEtherType(ReadOnlyMemory<byte> bytes, int typeOffset, int headerSize)
    {
        for (; headerSize <= bytes.Length; headerSize += VlanTagSize)
        {
            var type = ReadUInt16BigEndian(bytes.Span[typeOffset..]);
            if (type is not (0x8100 or 0x88A8 or 0x9100))
            {
                return type is 0x0800 or 0x86DD ? bytes[headerSize..] : default;
            }

            typeOffset = headerSize + 2;
        }

        return default;
    }

    private static IpPacket? ReadVersion4(Frame frame, ReadOnlyMemory<byte> bytes)
    {
        var header = bytes.Span;
        var headerSize = (header[0] & 0xF) * 4;

        // The length leaves out Ethernet's padding. It is 0 where the network card does the segmenting.
        var length = ReadUInt16BigEndian(header[2..]);
        var end = length > 0 ? Math.Min(length, bytes.Length) : bytes.Length;
        var isFragment = (ReadUInt16BigEndian(header[6..]) & MoreFragmentsAndOffset) != 0;
        return end < headerSize
            ? null
            : new IpPacket(
                frame, new(header[12..16]), new(header[16..20]), header[9], bytes[headerSize..end], isFragment);
    }

    private static IpPacket ReadVersion6(Frame frame, ReadOnlyMemory<byte> bytes)
    {
        var header = bytes.Span;
        var payload = bytes[Wire.Ipv6HeaderSize..];
        payload = payload[..Math.Min(ReadUInt16BigEndian(header[4..]), payload.Length)];
        var (protocol, isFragment) = (header[6], false);

        // Hop-by-hop options, routing, fragment and destination options.
        while (protocol is 0 or 43 or Ipv6Fragment or 60 && !isFragment && payload.Span is [var next, var size, ..])
        {
            (protocol, isFragment) = (next, protocol == Ipv6Fragment);
            payload = payload[Math.Min((size + 1) * 8, payload.Length)..];
        }

        return new IpPacket(frame, new(header[8..24]), new(header[24..40]), protocol, payload, isFragment);
    }
}
