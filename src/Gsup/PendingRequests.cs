using System.Runtime.InteropServices;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gsup;

/// <summary>
/// The requests on one connection that await an answer. GSUP has no transaction identifier, so an answer belongs to
/// the oldest request of its kind for its IMSI. All have the same time to wait, so one timer serves them.
/// </summary>
internal sealed class PendingRequests(EventLoop loop, GsupOptions options, GsupConnection peer)
{
    private readonly LinkedList<Waiter> byAge = [];

    /// <summary>The ends of the chain of each kind's requests.</summary>
    private readonly Dictionary<Kind, (LinkedListNode<Waiter> Oldest, Waiter Newest)> byKind = [];
    private ITimer? timer;

    public bool IsFull => byAge.Count >= options.MaxPendingRequests;

    public Task<GsupMessage> Add(GsupMessage request)
    {
        var waiter = new Waiter(new Kind(request.Imsi, request.Type), loop.Elapsed + options.AnswerTimeout);
        var node = byAge.AddLast(waiter);
        ref var chain = ref CollectionsMarshal.GetValueRefOrAddDefault(byKind, waiter.Kind, out var exists);
        if (exists)
        {
            chain.Newest.Next = node;
        }

        chain = (exists ? chain.Oldest : node, waiter);
        timer ??= loop.After(options.AnswerTimeout, Expire);
        return waiter.Task;
    }

    public bool TryComplete(GsupMessage answer)
    {
        var waiter = answer.IsResult || answer.IsError ? TakeOldest(new Kind(answer.Imsi, answer.RequestType)) : null;
        waiter?.SetResult(answer);
        return waiter is not null;
    }

    public void FailAll(string reason)
    {
        timer?.Dispose();
        timer = null;
        while (byAge.First?.Value is { } waiter)
        {
            TakeOldest(waiter.Kind)!.SetException(new GsupException(reason));
        }
    }

    private void Expire()
    {
        while (byAge.First?.Value is { } waiter && waiter.Deadline <= loop.Elapsed)
        {
            var (imsi, type) = waiter.Kind;
            TakeOldest(waiter.Kind)!.SetException(new GsupException(
                $"{peer} did not answer {type} for {imsi} in {options.AnswerTimeout.TotalSeconds} s."));
        }

        var left = byAge.First?.Value.Deadline - loop.Elapsed;
        timer = left is { } time ? loop.After(time > TimeSpan.Zero ? time : TimeSpan.Zero, Expire) : null;
    }

    private Waiter? TakeOldest(Kind kind)
    {
        if (!byKind.Remove(kind, out var chain))
        {
            return null;
        }

        if (chain.Oldest.Value.Next is { } next)
        {
            byKind[kind] = (next, chain.Newest);
        }

        byAge.Remove(chain.Oldest);
        return chain.Oldest.Value;
    }

    private readonly record struct Kind(Imsi Imsi, GsupMessageType Type);

    private sealed class Waiter(Kind kind, TimeSpan deadline) : TaskCompletionSource<GsupMessage>
    {
        public Kind Kind => kind;

        public TimeSpan Deadline => deadline;

        /// <summary>The next request of the same kind.</summary>
        public LinkedListNode<Waiter>? Next { get; set; }
    }
}
