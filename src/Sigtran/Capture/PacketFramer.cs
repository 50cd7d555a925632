using System.Net;
using System.Runtime.InteropServices;

namespace SuperChargerMap.Sigtran.Capture;

internal delegate void PacketSink(DateTimeOffset time, ReadOnlySpan<byte> packet);

/// <summary>Turns messages into the packets of a loss-free SCTP association, numbered for each direction.</summary>
internal sealed class PacketFramer(PacketSink sink)
{
    private const int MaxDirections = 4096;

    private readonly Dictionary<(IPEndPoint From, IPEndPoint To), Direction> directions = [];
    private readonly PacketBuilder builder = new();
    private long messages;

    public void M3ua(DateTimeOffset time, IPEndPoint from, IPEndPoint to, ushort stream, ReadOnlySpan<byte> message)
    {
        var direction = Find(from, to);
        var sequence = CollectionsMarshal.GetValueRefOrAddDefault(direction.StreamSequences, stream, out _)++;
        for (var flags = Wire.FirstFragment; !message.IsEmpty; flags = 0)
        {
            var fragment = message[..Math.Min(message.Length, PacketBuilder.MaxPayload)];
            message = message[fragment.Length..];
            flags |= message.IsEmpty ? Wire.LastFragment : default;
            var chunk = new DataChunkHeader(flags, ++direction.Tsn, stream, sequence);
            sink(time, builder.SctpData(from, to, chunk, fragment));
        }
    }

    public void Udp(DateTimeOffset time, IPEndPoint from, IPEndPoint to, ReadOnlySpan<byte> payload) =>
        sink(time, builder.Udp(from, to, payload[..Math.Min(payload.Length, PacketBuilder.MaxPayload)]));

    private Direction Find(IPEndPoint from, IPEndPoint to)
    {
        if (!directions.TryGetValue((from, to), out var direction))
        {
            if (directions.Count == MaxDirections)
            {
                directions.Remove(directions.MinBy(static entry => entry.Value.LastUse).Key);
            }

            directions[(from, to)] = direction = new Direction();
        }

        direction.LastUse = ++messages;
        return direction;
    }

    private sealed class Direction
    {
        public Dictionary<ushort, ushort> StreamSequences { get; } = [];

        public uint Tsn { get; set; }

        public long LastUse { get; set; }
    }
}
