using System.Numerics;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>The pcapng format: sections of either byte order, whose interfaces have link types and clocks.</summary>
internal sealed class PcapngFrameReader : FrameReader
{
    public const uint SectionHeader = 0x0A0D0D0A;

    private const uint InterfaceDescription = 1;
    private const uint ObsoletePacket = 2;
    private const uint SimplePacket = 3;
    private const uint EnhancedPacket = 6;
    private const uint ByteOrderMagic = 0x1A2B3C4D;
    private const ushort ResolutionOption = 9;
    private const ushort OffsetOption = 14;
    private const int BlockOverhead = 12;
    private const int PacketHeaderSize = 20;
    private const int MaxBlockSize = 16 * 1024 * 1024;

    private readonly List<Interface> interfaces = [];

    /// <summary>Begins after the type of the first block.</summary>
    public PcapngFrameReader(Stream stream, string name)
        : base(stream, name) => ReadSectionHeader();

    public override Frame? Next()
    {
        while (TryRead(sizeof(uint)) is { } start)
        {
            var type = UInt32(start, 0);
            if (type == SectionHeader)
            {
                ReadSectionHeader();
                continue;
            }

            var body = ReadBody(UInt32(Read(sizeof(uint)), 0));
            switch (type)
            {
                case InterfaceDescription:
                    interfaces.Add(ReadInterface(body.Span));
                    break;
                case EnhancedPacket or ObsoletePacket:
                    return ReadPacket(body, type);
                case SimplePacket:
                    return ReadSimplePacket(body);
            }
        }

        return null;
    }

    private void ReadSectionHeader()
    {
        var start = Read(2 * sizeof(uint));
        IsBigEndian = ReadUInt32BigEndian(start.AsSpan(4)) == ByteOrderMagic;
        if (UInt32(start, 4) != ByteOrderMagic)
        {
            throw Damaged("a section has no byte-order mark");
        }

        ReadBody(UInt32(start, 0), alreadyRead: sizeof(uint));
        interfaces.Clear();
    }

    private ReadOnlyMemory<byte> ReadBody(uint blockSize, int alreadyRead = 0)
    {
        if (blockSize < BlockOverhead + alreadyRead || blockSize > MaxBlockSize)
        {
            throw Damaged($"a block claims {blockSize} bytes");
        }

        var length = (int)blockSize - BlockOverhead - alreadyRead;
        var rest = Read(length + sizeof(uint));
        return UInt32(rest, length) == blockSize ? rest.AsMemory(0, length) : throw Damaged("a block's lengths differ");
    }

    private Interface ReadInterface(ReadOnlySpan<byte> body)
    {
        const int HeaderSize = 8;
        const int OptionHeaderSize = 4;
        Require(body.Length >= HeaderSize);
        var described = new Interface((LinkType)UInt16(body, 0), UnitsInSecond: 1_000_000, OffsetSeconds: 0);
        for (var options = body[HeaderSize..]; options.Length >= OptionHeaderSize;)
        {
            var (code, length) = (UInt16(options, 0), UInt16(options, 2));
            Require(OptionHeaderSize + Wire.Padded(length) <= options.Length);
            var value = options.Slice(OptionHeaderSize, length);
            if (code == ResolutionOption && value is [var resolution])
            {
                // The top bit chooses between powers of two and of ten.
                var units = BigInteger.Pow(resolution < 0x80 ? 10 : 2, resolution & 0x7F);
                described = described with { UnitsInSecond = Int128.CreateSaturating(units) };
            }
            else if (code == OffsetOption && length == sizeof(long))
            {
                var seconds = IsBigEndian ? ReadInt64BigEndian(value) : ReadInt64LittleEndian(value);
                described = described with { OffsetSeconds = seconds };
            }

            options = options[(OptionHeaderSize + Wire.Padded(length))..];
        }

        return described;
    }

    private Frame ReadPacket(ReadOnlyMemory<byte> body, uint type)
    {
        var header = body.Span;
        Require(body.Length >= PacketHeaderSize && UInt32(header, 12) <= body.Length - PacketHeaderSize);
        var from = InterfaceAt(type == EnhancedPacket ? UInt32(header, 0) : UInt16(header, 0));
        Int128 units = ((ulong)UInt32(header, 4) << 32) | UInt32(header, 8);
        var ticks = (units * TimeSpan.TicksPerSecond / from.UnitsInSecond)
            + (from.OffsetSeconds * TimeSpan.TicksPerSecond);
        return NewFrame(ticks, from.Link, body.Slice(PacketHeaderSize, (int)UInt32(header, 12)), UInt32(header, 16));
    }

    private Frame ReadSimplePacket(ReadOnlyMemory<byte> body)
    {
        Require(body.Length >= sizeof(uint));
        return NewFrame(ticksSince1970: 0, InterfaceAt(0).Link, body[sizeof(uint)..], UInt32(body.Span, 0));
    }

    private Interface InterfaceAt(uint index) =>
        index < interfaces.Count ? interfaces[(int)index] : throw Damaged($"interface {index} is not described");

    private void Require(bool fits)
    {
        if (!fits)
        {
            throw Damaged("a block is too short for what it holds");
        }
    }

    private sealed record Interface(LinkType Link, Int128 UnitsInSecond, Int128 OffsetSeconds);
}
