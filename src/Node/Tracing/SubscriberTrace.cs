using SuperChargerMap.MapCodec;
using SuperChargerMap.Node.Ladders;

namespace SuperChargerMap.Node.Tracing;

/// <summary>The latest messages of one subscriber's dialogues.</summary>
internal sealed class SubscriberTrace(Imsi imsi, TimeSpan start)
{
    public const int MaxMessages = 500;
    public const int MaxBytes = 1 << 20;

    private const int IdsKept = 16;

    private readonly Octets encodedImsi = Tbcd.Encode($"{imsi}");
    private readonly Queue<StepMessage> messages = new();
    private readonly Queue<Octets> latestIds = new();
    private int bytes;

    public TimeSpan Start { get; } = start;

    public TimeSpan LastRead { get; set; } = start;

    public IReadOnlyCollection<StepMessage> Messages => messages;

    /// <summary>How many older messages have made room for newer ones.</summary>
    public long Dropped { get; private set; }

    /// <summary>How many messages of any subscriber went by unread, because the node was busy.</summary>
    public long Unread { get; set; }

    public void Add(StepMessage message)
    {
        messages.Enqueue(message);
        bytes += message.Step.Bytes;
        while (messages.Count > MaxMessages || bytes > MaxBytes)
        {
            bytes -= messages.Dequeue().Step.Bytes;
            Dropped++;
        }

        if (message.Tcap.OriginId is { } id && !latestIds.Contains(id))
        {
            latestIds.Enqueue(id);
            if (latestIds.Count > IdsKept)
            {
                latestIds.Dequeue();
            }
        }
    }

    /// <summary>A guess without decoding: the octets have the IMSI, or an id of one of its latest dialogues.</summary>
    public bool SeemsToOwn(ReadOnlySpan<byte> m3ua)
    {
        foreach (var id in latestIds)
        {
            if (m3ua.IndexOf(id.Span) >= 0)
            {
                return true;
            }
        }

        return m3ua.IndexOf(encodedImsi.Span) >= 0;
    }
}
