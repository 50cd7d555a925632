using SuperChargerMap.Sigtran.Sctp.Tcp;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>The numbers and sizes that both the writing and the reading of packets need.</summary>
internal static class Wire
{
    public const uint PcapMagic = 0xA1B2C3D4;
    public const int PcapHeaderSize = 24;
    public const int PcapRecordHeaderSize = 16;
    public const int MaxPacketSize = 256 * 1024;

    public const int Ipv4HeaderSize = 20;
    public const int Ipv6HeaderSize = 40;
    public const byte Tcp = 6;
    public const byte Udp = 17;
    public const byte Sctp = 132;

    public const int UdpHeaderSize = 8;
    public const int SctpHeaderSize = 12;
    public const int DataChunkHeaderSize = 16;
    public const byte DataChunk = 0;
    public const byte FirstFragment = 2;
    public const byte LastFragment = 1;
    public const uint M3uaPayloadProtocol = 3;

    public static int Padded(int length) => (length + 3) & ~3;

    /// <summary>Version 1, a message class of RFC 4666 and a possible length.</summary>
    public static bool BeginsLikeM3ua(ReadOnlySpan<byte> bytes) =>
        bytes is [1, 0, <= 4 or 9, _, _, _, _, _, ..] && M3uaFraming.IsPossible(M3uaFraming.LengthOf(bytes));
}

/// <summary>The link types of the tcpdump.org registry.</summary>
internal enum LinkType
{
    Null = 0,
    Ethernet = 1,
    RawIp = 101,
    Loop = 108,
    LinuxCooked = 113,
    Ipv4 = 228,
    Ipv6 = 229,
    LinuxCooked2 = 276,
}
