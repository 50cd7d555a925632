namespace SuperChargerMap.Sigtran.Scheduling;

/// <summary>
/// An event loop in virtual time, on the caller's thread: when nothing is left to do, the clock jumps to the next
/// timer. Several nodes can share one, and the same inputs always give the same run.
/// </summary>
public sealed class SimulatedEventLoop : EventLoop
{
    private static readonly DateTimeOffset Epoch = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Queue<(SendOrPostCallback Callback, object? State)> work = new();
    private TimeSpan now;

    public override TimeSpan Elapsed => now;

    /// <summary>The virtual time after which <see cref="Run"/> gives up on a story that does not end.</summary>
    public TimeSpan Horizon { get; init; } = TimeSpan.FromDays(30);

    private protected override DateTimeOffset UtcNow => Epoch + now;

    public override void Post(SendOrPostCallback d, object? state) => work.Enqueue((d, state));

    /// <summary>Runs a story to its end. An exception in it, or in any work on the loop, comes out here.</summary>
    public void Run(Func<Task> story)
    {
        var outer = Current;
        SetSynchronizationContext(this);
        try
        {
            var told = story();
            while (!told.IsCompleted)
            {
                Step();
            }

            told.GetAwaiter().GetResult();
        }
        finally
        {
            SetSynchronizationContext(outer);
        }
    }

    private void Step()
    {
        if (work.TryDequeue(out var item))
        {
            item.Callback(item.State);
            return;
        }

        if (Timers.NextDue is not { } due || due > Horizon)
        {
            throw new InvalidOperationException($"After {now} the story waits for something that never happens.");
        }

        now = due;
        Timers.TakeDue(now)?.Fire();
    }
}
