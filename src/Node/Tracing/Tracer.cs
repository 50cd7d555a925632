using System.Net;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node.Ladders;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Node.Tracing;

/// <summary>
/// Picks the dialogues of a few subscribers out of a node's traffic. Without a trace it has no tap on the links, no
/// timer and no tables. Use it on the loop.
/// </summary>
/// <param name="setTap">Puts a tap on the links, or takes it off.</param>
internal sealed class Tracer(EventLoop loop, Action<MessageTap?> setTap)
{
    public const int MaxTraces = 8;

    /// <summary>Beyond so many, only the messages that seem to belong to a trace are decoded.</summary>
    public const int MessagesASecond = 2000;

    /// <summary>An LUDT with its M3UA header fits.</summary>
    private const int LongestMessage = 4608;

    private readonly Dictionary<Imsi, SubscriberTrace> traces = [];
    private DialogueSorter? sorter;
    private ITimer? timer;
    private int allowance;

    /// <summary>A browser lets a hidden page ask only once a minute.</summary>
    public static TimeSpan IdleLimit { get; } = TimeSpan.FromMinutes(2);

    public static TimeSpan AgeLimit { get; } = TimeSpan.FromHours(1);

    /// <summary>Starts a trace unless it is running. False if there is no room for another.</summary>
    public bool TryStart(Imsi imsi)
    {
        if (traces.Count == 0)
        {
            (sorter, allowance) = (new DialogueSorter(traces), MessagesASecond);
            timer = loop.Every(TimeSpan.FromSeconds(1), Tick);
            setTap(Tap);
        }

        return Read(imsi) is not null
            || (traces.Count < MaxTraces && traces.TryAdd(imsi, new SubscriberTrace(imsi, loop.Elapsed)));
    }

    /// <summary>Finds a trace, and notes that somebody still watches it.</summary>
    public SubscriberTrace? Read(Imsi imsi)
    {
        var trace = traces.GetValueOrDefault(imsi);
        trace?.LastRead = loop.Elapsed;
        return trace;
    }

    public void Stop(Imsi imsi)
    {
        if (traces.Remove(imsi) && traces.Count == 0)
        {
            setTap(null);
            timer!.Dispose();
            sorter = null;
        }
    }

    private void Tick()
    {
        allowance = MessagesASecond;
        foreach (var (imsi, trace) in traces.ToList())
        {
            if (loop.Elapsed - trace.LastRead >= IdleLimit || loop.Elapsed - trace.Start >= AgeLimit)
            {
                Stop(imsi);
            }
        }
    }

    private void Tap(DateTimeOffset time, IPEndPoint from, IPEndPoint to, ushort stream, ReadOnlySpan<byte> m3ua)
    {
        if (m3ua.Length > LongestMessage || (--allowance < 0 && !SeemsTraced(m3ua)))
        {
            foreach (var trace in traces.Values)
            {
                trace.Unread++;
            }

            return;
        }

        // In a turn of its own, a fault in decoding cannot keep the message from being sent or served.
        var copy = new CapturedMessage(Frame: 0, time, from, to, CapturedProtocol.M3ua, stream, m3ua.ToArray());
        loop.Post(() => sorter?.Add(copy));
    }

    private bool SeemsTraced(ReadOnlySpan<byte> m3ua)
    {
        foreach (var trace in traces.Values)
        {
            if (trace.SeemsToOwn(m3ua))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Gives each message, with its secrets blanked, to the trace of its dialogue's subscriber.</summary>
    private sealed class DialogueSorter(Dictionary<Imsi, SubscriberTrace> traces)
    {
        private const int WaitingDialogues = 1000;
        private const int WaitingBytes = 2048;

        private readonly LadderReader reader = new(idsKept: 10_000, openKept: 100) { BlanksSecrets = true };

        /// <summary>A dialogue that opens with an MSISDN or a TMSI shows only later whose it is.</summary>
        private readonly RecentTable<TracedDialogue, List<StepMessage>> waiting = new(WaitingDialogues);

        public void Add(CapturedMessage captured)
        {
            if (reader.TryRead(captured) is not { Step.Dialogue: var dialogue } message)
            {
                return;
            }

            List<StepMessage> messages = [.. waiting.Find(dialogue) ?? [], message];
            if (dialogue.Imsi is { } imsi)
            {
                waiting.Remove(dialogue);
                if (traces.TryGetValue(imsi, out var trace))
                {
                    messages.ForEach(trace.Add);
                }
            }
            else if (messages.Sum(each => each.Step.Bytes) <= WaitingBytes)
            {
                waiting.Set(dialogue, messages);
            }
        }
    }
}
