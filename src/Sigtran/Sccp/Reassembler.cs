using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>A message as it was received.</summary>
internal readonly record struct Arrival(SccpPacket Packet, SccpPath Path, byte Sls);

/// <summary>Joins the segments of a message (Q.714 4.1.1.2), within limits of number, size and time.</summary>
/// <param name="failed">Takes the segment to return, the cause, and what went wrong.</param>
internal sealed class Reassembler(EventLoop loop, SccpOptions options, Action<Arrival, ReturnCause, string> failed)
{
    /// <summary>Sixteen segments of the longest XUDT.</summary>
    public const int MaxLength = Segmentation.MaxSegments * byte.MaxValue;

    private readonly Dictionary<Key, Reassembly> open = [];

    public int Count => open.Count;

    /// <summary>Takes a segment, and gives the whole message if that was its last.</summary>
    public SccpPacket? Add(Arrival segment, Segmentation segmentation)
    {
        var key = new Key(segment.Path.PointCode, segment.Packet.Calling, segmentation.Reference);
        if (segmentation.First)
        {
            return Begin(key, segment, segmentation.Remaining);
        }

        if (!open.TryGetValue(key, out var reassembly))
        {
            // Q.714 4.1.1.2.3.2: such a segment is discarded, never returned.
            var orphan = segment with { Packet = segment.Packet with { ReturnOnError = false } };
            failed(orphan, ReturnCause.ErrorInMessageTransport, "a segment came without the first of its message");
            return null;
        }

        if (segmentation.Remaining != reassembly.Remaining - 1)
        {
            Abandon(key, ReturnCause.ErrorInMessageTransport, "a segment is missing, repeated or out of sequence");
            return null;
        }

        if (reassembly.Data.Count + segment.Packet.Data.Length > MaxLength)
        {
            Abandon(key, ReturnCause.CannotPerformReassembly, $"the segments come to more than {MaxLength} octets");
            return null;
        }

        reassembly.Data.AddRange(segment.Packet.Data.Span);
        if (--reassembly.Remaining > 0)
        {
            return null;
        }

        return Close(key).First.Packet with { Data = reassembly.Data.ToArray(), OptionalParameters = [] };
    }

    private SccpPacket? Begin(Key key, Arrival first, int remaining)
    {
        if (open.ContainsKey(key))
        {
            Abandon(key, ReturnCause.ErrorInMessageTransport, "its reference was used again before its last segment");
        }

        if (remaining == 0)
        {
            return first.Packet;
        }

        if (open.Count >= options.MaxReassemblies)
        {
            failed(first, ReturnCause.CannotPerformReassembly, $"{open.Count} messages are in reassembly already");
        }
        else if (first.Packet.Data.Length > MaxLength)
        {
            failed(first, ReturnCause.CannotPerformReassembly, $"its first segment has more than {MaxLength} octets");
        }
        else
        {
            var timer = loop.After(
                options.ReassemblyTimeout,
                () => Abandon(key, ReturnCause.ErrorInMessageTransport, "its last segment did not come in time"));
            open[key] = new Reassembly(first, timer) { Remaining = remaining };
        }

        return null;
    }

    private void Abandon(Key key, ReturnCause cause, string reason) => failed(Close(key).First, cause, reason);

    private Reassembly Close(Key key)
    {
        open.Remove(key, out var reassembly);
        reassembly!.Timer.Dispose();
        return reassembly;
    }

    private readonly record struct Key(PointCode Origin, SccpAddress Calling, int Reference);

    private sealed class Reassembly(Arrival first, ITimer timer)
    {
        public Arrival First { get; } = first;

        public ITimer Timer => timer;

        public List<byte> Data { get; } = [.. first.Packet.Data.Span];

        public int Remaining { get; set; }
    }
}
