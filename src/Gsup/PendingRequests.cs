using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gsup;

/// <summary>
/// The requests on one connection that await an answer. GSUP has no transaction identifier, so an answer belongs to
/// the oldest request of its kind for its IMSI.
/// </summary>
internal sealed class PendingRequests(EventLoop loop, GsupOptions options)
{
    private readonly Dictionary<(Imsi, GsupMessageType), List<Waiter>> waiting = [];
    private int count;

    public bool IsFull => count >= options.MaxPendingRequests;

    public Task<GsupMessage> Add(GsupMessage request, GsupConnection peer)
    {
        var waiter = new Waiter((request.Imsi, request.Type));
        waiter.Timer = loop.After(options.AnswerTimeout, () => Remove(waiter).SetException(new GsupException(
            $"{peer} did not answer {request.Type} for {request.Imsi} in {options.AnswerTimeout.TotalSeconds} s.")));
        if (!waiting.TryGetValue(waiter.Key, out var queue))
        {
            waiting[waiter.Key] = queue = new List<Waiter>(1);
        }

        queue.Add(waiter);
        count++;
        return waiter.Task;
    }

    public bool TryComplete(GsupMessage answer)
    {
        var isAnswer = answer.IsResult || answer.IsError;
        if (!isAnswer || !waiting.TryGetValue((answer.Imsi, answer.RequestType), out var queue))
        {
            return false;
        }

        Remove(queue[0]).SetResult(answer);
        return true;
    }

    public void FailAll(string reason)
    {
        foreach (var waiter in waiting.Values.SelectMany(queue => queue).ToList())
        {
            Remove(waiter).SetException(new GsupException(reason));
        }
    }

    private Waiter Remove(Waiter waiter)
    {
        var queue = waiting[waiter.Key];
        queue.Remove(waiter);
        if (queue.Count == 0)
        {
            waiting.Remove(waiter.Key);
        }

        count--;
        waiter.Timer?.Dispose();
        return waiter;
    }

    private sealed class Waiter((Imsi, GsupMessageType) key) : TaskCompletionSource<GsupMessage>
    {
        public (Imsi, GsupMessageType) Key => key;

        public ITimer? Timer { get; set; }
    }
}
