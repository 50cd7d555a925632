using System.Buffers.Binary;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>The classic pcap format, in either byte order, with microseconds or nanoseconds.</summary>
internal sealed class PcapFrameReader : FrameReader
{
    private const uint NanosecondMagic = 0xA1B23C4D;

    private readonly long fractionsInSecond;
    private readonly LinkType link;

    private PcapFrameReader(Stream stream, string name, uint magic, bool isBigEndian)
        : base(stream, name)
    {
        IsBigEndian = isBigEndian;
        fractionsInSecond = magic == NanosecondMagic ? 1_000_000_000 : 1_000_000;
        var header = Read(Wire.PcapHeaderSize - sizeof(uint));

        // The upper half of the field describes the frame check sequence.
        link = (LinkType)(ushort)UInt32(header, header.Length - sizeof(uint));
    }

    /// <param name="magic">The first four bytes, read as little-endian.</param>
    public static PcapFrameReader? TryOpen(Stream stream, string name, uint magic)
    {
        var isBigEndian = magic is not (Wire.PcapMagic or NanosecondMagic);
        magic = isBigEndian ? BinaryPrimitives.ReverseEndianness(magic) : magic;
        return magic is Wire.PcapMagic or NanosecondMagic
            ? new PcapFrameReader(stream, name, magic, isBigEndian)
            : null;
    }

    public override Frame? Next()
    {
        if (TryRead(Wire.PcapRecordHeaderSize) is not { } header)
        {
            return null;
        }

        var length = UInt32(header, 8);
        if (length > Wire.MaxPacketSize)
        {
            throw Damaged($"the next claims {length} bytes");
        }

        var fraction = UInt32(header, 4) * TimeSpan.TicksPerSecond / fractionsInSecond;
        var ticks = (UInt32(header, 0) * TimeSpan.TicksPerSecond) + fraction;
        return NewFrame(ticks, link, Read((int)length), UInt32(header, 12));
    }
}
