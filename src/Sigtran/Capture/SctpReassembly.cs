using System.Net;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>Finds the M3UA messages in captured SCTP packets: bundled or in fragments, and each only once.</summary>
internal sealed class SctpReassembly(Action<CapturedMessage> found)
{
    private const int RememberedChunks = 65_536;
    private const int MaxWaitingFragments = 1024;
    private const int ChunkHeaderSize = 4;
    private const uint ByteSwappedM3ua = 0x03000000;

    private readonly HashSet<(ChunkId, uint Checksum)> seen = [];
    private readonly Queue<(ChunkId, uint)> seenInOrder = new();
    private readonly OrderedDictionary<ChunkId, (byte Flags, ReadOnlyMemory<byte> Data)> fragments = [];

    /// <summary>Whether the bytes, which have no port to tell by, are an SCTP packet.</summary>
    public static bool HasValidChecksum(ReadOnlySpan<byte> packet)
    {
        if (packet.Length < Wire.SctpHeaderSize + ChunkHeaderSize)
        {
            return false;
        }

        var zeroed = packet.ToArray();
        zeroed.AsSpan(8, sizeof(uint)).Clear();
        return Checksums.Crc32C(zeroed) == ReadUInt32LittleEndian(packet[8..]);
    }

    public void Add(IpPacket packet)
    {
        var chunks = packet.Payload[Math.Min(Wire.SctpHeaderSize, packet.Payload.Length)..];
        while (chunks.Length >= ChunkHeaderSize)
        {
            var length = ReadUInt16BigEndian(chunks.Span[2..]);
            if (length < ChunkHeaderSize || length > chunks.Length)
            {
                return;
            }

            if (chunks.Span[0] == Wire.DataChunk && length > Wire.DataChunkHeaderSize)
            {
                AddData(packet, chunks[..length]);
            }

            chunks = chunks[Math.Min(Wire.Padded(length), chunks.Length)..];
        }
    }

    private void AddData(IpPacket packet, ReadOnlyMemory<byte> chunk)
    {
        var header = chunk.Span;
        var protocol = ReadUInt32BigEndian(header[12..]);
        if (protocol is not (Wire.M3uaPayloadProtocol or ByteSwappedM3ua or 0))
        {
            return;
        }

        // A retransmission may take another path, so the tag names the association. Made-up packets have no tag.
        var tag = ReadUInt32BigEndian(packet.Payload.Span[4..]);
        var ports = ReadUInt32BigEndian(packet.Payload.Span);
        var id = new ChunkId(tag == 0 ? packet.From : null, ports, tag, Tsn: ReadUInt32BigEndian(header[4..]));
        var data = chunk[Wire.DataChunkHeaderSize..];
        if (IsNew(id, data.Span) && Join(id, header[1], data) is { } message &&
            (protocol != 0 || Wire.BeginsLikeM3ua(message.Span)))
        {
            found(packet.Carrying(CapturedProtocol.M3ua, ReadUInt16BigEndian(header[8..]), message));
        }
    }

    /// <summary>The data counts too, because some tools give every chunk the same TSN.</summary>
    private bool IsNew(ChunkId id, ReadOnlySpan<byte> data)
    {
        var key = (id, Checksums.Crc32C(data));
        if (!seen.Add(key))
        {
            return false;
        }

        seenInOrder.Enqueue(key);
        if (seenInOrder.Count > RememberedChunks)
        {
            seen.Remove(seenInOrder.Dequeue());
        }

        return true;
    }

    /// <summary>The whole message, if this chunk completes one. Its fragments have consecutive TSNs.</summary>
    private ReadOnlyMemory<byte>? Join(ChunkId id, byte flags, ReadOnlyMemory<byte> data)
    {
        if (fragments.Count == MaxWaitingFragments)
        {
            fragments.RemoveAt(0);
        }

        fragments[id] = (flags, data);
        if (Find(id, Wire.LastFragment, step: 1) is not { } last ||
            Find(id, Wire.FirstFragment, step: -1) is not { } first)
        {
            return null;
        }

        var message = new List<byte>();
        for (var tsn = first; tsn != last + 1; tsn++)
        {
            fragments.Remove(id with { Tsn = tsn }, out var fragment);
            message.AddRange(fragment.Data.Span);
        }

        return message.ToArray();
    }

    private uint? Find(ChunkId from, byte flag, int step)
    {
        for (var id = from; fragments.TryGetValue(id, out var fragment); id = id with { Tsn = id.Tsn + (uint)step })
        {
            if ((fragment.Flags & flag) != 0)
            {
                return id.Tsn;
            }
        }

        return null;
    }

    private readonly record struct ChunkId(IPAddress? Sender, uint Ports, uint Tag, uint Tsn);
}
