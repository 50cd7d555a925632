using static System.Buffers.Binary.BinaryPrimitives;

namespace SuperChargerMap.Sigtran.Capture;

/// <param name="IsCut">The snapshot length kept only the start of the packet.</param>
internal sealed record Frame(int Number, DateTimeOffset Time, LinkType Link, ReadOnlyMemory<byte> Bytes, bool IsCut);

/// <summary>Reads the frames of a capture file from a stream that need not seek.</summary>
internal abstract class FrameReader(Stream stream, string name)
{
    private int frames;

    protected bool IsBigEndian { get; set; }

    public static FrameReader Open(Stream stream, string name)
    {
        Span<byte> start = stackalloc byte[sizeof(uint)];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        var magic = ReadUInt32LittleEndian(start);
        if (magic == PcapngFrameReader.SectionHeader)
        {
            return new PcapngFrameReader(stream, name);
        }

        return PcapFrameReader.TryOpen(stream, name, magic) ?? throw new CaptureException(
            $"{name} is not a pcap or pcapng file; if Wireshark opens it, convert it with `editcap -F pcapng`");
    }

    /// <summary>The next frame, or null at the end of the file.</summary>
    public abstract Frame? Next();

    protected Frame NewFrame(Int128 ticksSince1970, LinkType link, ReadOnlyMemory<byte> bytes, uint lengthOnWire)
    {
        var ticks = Int128.Clamp(ticksSince1970 + DateTime.UnixEpoch.Ticks, 0, DateTime.MaxValue.Ticks);
        return new Frame(++frames, new DateTimeOffset((long)ticks, default), link, bytes, bytes.Length < lengthOnWire);
    }

    /// <summary>Reads exactly so many bytes, or returns null if the file has ended just here.</summary>
    protected byte[]? TryRead(int count)
    {
        var bytes = new byte[count];
        var read = stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false);
        if (read == count)
        {
            return bytes;
        }

        return read == 0 ? null : throw EndsEarly();
    }

    protected byte[] Read(int count) => TryRead(count) ?? throw EndsEarly();

    protected ushort UInt16(ReadOnlySpan<byte> bytes, int offset) =>
        IsBigEndian ? ReadUInt16BigEndian(bytes[offset..]) : ReadUInt16LittleEndian(bytes[offset..]);

    protected uint UInt32(ReadOnlySpan<byte> bytes, int offset) =>
        IsBigEndian ? ReadUInt32BigEndian(bytes[offset..]) : ReadUInt32LittleEndian(bytes[offset..]);

    protected CaptureException Damaged(string what) =>
        new($"{name} is damaged after packet {frames}: {what}; copy or capture it again");

    private CaptureException EndsEarly() =>
        new($"{name} is cut short after packet {frames}; let its writer finish, or copy it again", endsEarly: true);
}
