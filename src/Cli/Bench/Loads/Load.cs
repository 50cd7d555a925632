using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Cli.Bench.Loads;

/// <summary>
/// Requests for one server. They take the subscribers in a scattered order, lap after lap, and each lap moves them to
/// the other node. A wrong answer ends the benchmark. All of it runs on the loop.
/// </summary>
internal abstract class Load(EventLoop loop, int subscribers) : IDisposable
{
    public const int Window = 64;

    /// <summary>
    /// A prime above any number of subscribers, so that a lap meets each once. It is far from any multiple of a round
    /// number, or the order would be nearly that of the store.
    /// </summary>
    private const long Stride = 2_654_435_761;

    /// <summary>Beyond this, scheduled requests wait here. Their wait still counts as latency.</summary>
    private const int MostScheduledInFlight = 2048;

    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    /// <summary>When each subscriber's open request was due; zero without one.</summary>
    private readonly TimeSpan[] dueTimes = new TimeSpan[subscribers];
    private readonly List<TimeSpan> latencies = [];
    private readonly TaskCompletionSource failed = new();
    private TaskCompletionSource finished = new();
    private (TimeSpan Start, TimeSpan End, double? Rate) plan;
    private long turn;
    private int inFlight;

    /// <summary>What each operation must add to the HLR's counters.</summary>
    public abstract Work Work { get; }

    /// <summary>The requests of all runs so far.</summary>
    public long Sent => turn;

    protected EventLoop Loop => loop;

    /// <summary>Keeps <see cref="Window"/> requests in flight or, given a rate, sends on a fixed schedule.</summary>
    /// <returns>The latency of each request, from when it was due, and the time until the last answer.</returns>
    public async Task<(TimeSpan[] Latencies, TimeSpan Elapsed)> RunAsync(
        TimeSpan length, double? rate, CancellationToken cancel)
    {
        latencies.Clear();
        finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
        plan = (loop.Elapsed, loop.Elapsed + length, rate);
        using var clock = rate is null ? null : loop.Every(Tick, SendWhatIsDue);
        using var patience = loop.After(length + Patience, () => Fail($"{inFlight} requests were never answered"));
        SendWhatIsDue();
        await await Task.WhenAny(failed.Task, finished.Task).WaitAsync(cancel);
        var elapsed = loop.Elapsed - plan.Start;
        return ([.. latencies], elapsed);
    }

    public abstract void Dispose();

    /// <param name="node">0 or 1: the node at which the subscriber is not registered.</param>
    protected abstract void Send(int subscriber, int node);

    /// <summary>Takes an answer that has been checked.</summary>
    protected void Complete(int subscriber)
    {
        if (!IsOpen(subscriber))
        {
            Fail($"an answer came for {subscriber}, who has no open request");
            return;
        }

        latencies.Add(loop.Elapsed - dueTimes[subscriber]);
        dueTimes[subscriber] = TimeSpan.Zero;
        inFlight--;
        SendWhatIsDue();
    }

    protected bool IsOpen(int subscriber) => (uint)subscriber < subscribers && dueTimes[subscriber] != TimeSpan.Zero;

    protected void Refuse(ReadOnlySpan<byte> message) =>
        Fail($"the server sent a wrong message: {Convert.ToHexStringLower(message)}");

    protected void Fail(string reason) =>
        failed.TrySetException(new CommandException($"the benchmark failed: {reason}"));

    private void SendWhatIsDue()
    {
        var now = loop.Elapsed;
        while (true)
        {
            var due = plan.Start + ((latencies.Count + inFlight) / plan.Rate * Second) ?? now;
            var subscriber = (int)(turn % subscribers * Stride % subscribers);
            if (due >= plan.End && inFlight == 0)
            {
                finished.TrySetResult();
            }

            if (due >= plan.End || due > now || IsOpen(subscriber)
                || inFlight >= (plan.Rate is null ? Window : MostScheduledInFlight))
            {
                return;
            }

            dueTimes[subscriber] = due;
            inFlight++;
            Send(subscriber, node: turn++ / subscribers % 2 == 0 ? 1 : 0);
        }
    }
}

/// <summary>What an HLR counts for one operation.</summary>
internal readonly record struct Work(int Downloads, int CancelsSent, int CancelsSkipped);
