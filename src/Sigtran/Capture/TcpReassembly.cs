using System.Net;
using System.Runtime.InteropServices;
using SuperChargerMap.Sigtran.Sctp.Tcp;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>
/// Finds the M3UA messages in captured TCP segments, on any port. A direction is followed from the first segment that
/// begins like M3UA.
/// </summary>
internal sealed class TcpReassembly(Action<CapturedMessage> found)
{
    private const int MinHeaderSize = 20;
    private const byte Syn = 2;
    private const int MaxDirections = 1024;

    /// <summary>Segments that wait behind a gap. With one more, the capture is taken to have missed the gap.</summary>
    private const int MaxEarlySegments = 16;

    private readonly OrderedDictionary<(IPEndPoint, IPEndPoint), Direction> directions = [];

    public void Add(IpPacket packet)
    {
        var header = packet.Payload.Span;
        if (header.Length < MinHeaderSize || (header[12] >> 4) * 4 > header.Length)
        {
            return;
        }

        var key = (packet.Source, packet.Destination);
        if ((header[13] & Syn) != 0)
        {
            Finish(key);
            return;
        }

        var segment = new Segment(packet, ReadUInt32BigEndian(header[4..]), packet.Payload[((header[12] >> 4) * 4)..]);
        if (!directions.ContainsKey(key) && Wire.BeginsLikeM3ua(segment.Data.Span))
        {
            if (directions.Count == MaxDirections)
            {
                Finish(directions.GetAt(0).Key);
            }

            directions[key] = new Direction { Next = segment.Sequence };
        }

        if (!segment.Data.IsEmpty && directions.TryGetValue(key, out var direction))
        {
            direction.Early.Add(segment);
            Advance(direction, mayWait: MaxEarlySegments);
        }
    }

    /// <summary>Gives up on the gaps that the capture never filled.</summary>
    public void Finish() => directions.Keys.ToList().ForEach(Finish);

    private void Finish((IPEndPoint, IPEndPoint) key)
    {
        if (directions.Remove(key, out var direction))
        {
            Advance(direction, mayWait: 0);
        }
    }

    private void Advance(Direction direction, int mayWait)
    {
        while (direction.Early.MinBy(early => (int)(early.Sequence - direction.Next)) is { } segment)
        {
            var known = (int)(direction.Next - segment.Sequence);
            if (known < 0)
            {
                if (direction.Early.Count <= mayWait)
                {
                    return;
                }

                direction.Bytes.Clear();
                known = 0;
            }

            direction.Early.Remove(segment);
            if (known < segment.Data.Length)
            {
                direction.Next = segment.Sequence + (uint)segment.Data.Length;
                direction.Bytes.AddRange(segment.Data.Span[known..]);
                TakeMessages(direction.Bytes, segment.Packet);
            }
        }
    }

    private void TakeMessages(List<byte> bytes, IpPacket packet)
    {
        var rest = CollectionsMarshal.AsSpan(bytes);
        while (rest.Length >= M3uaFraming.HeaderSize)
        {
            var length = M3uaFraming.LengthOf(rest);
            if (!M3uaFraming.IsPossible(length))
            {
                // Out of step: try again from the start of the next segment.
                rest = [];
            }
            else if (length <= rest.Length)
            {
                found(packet.Carrying(CapturedProtocol.M3ua, stream: 0, rest[..(int)length].ToArray()));
                rest = rest[(int)length..];
            }
            else
            {
                break;
            }
        }

        bytes.RemoveRange(0, bytes.Count - rest.Length);
    }

    private sealed record Segment(IpPacket Packet, uint Sequence, ReadOnlyMemory<byte> Data);

    private sealed class Direction
    {
        public uint Next { get; set; }

        public List<byte> Bytes { get; } = [];

        public List<Segment> Early { get; } = [];
    }
}
