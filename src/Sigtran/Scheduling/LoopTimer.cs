namespace SuperChargerMap.Sigtran.Scheduling;

/// <summary>A timer of an <see cref="EventLoop"/>.</summary>
internal sealed class LoopTimer(EventLoop loop, TimerQueue queue, TimerCallback callback, object? state) : ITimer
{
    private TimeSpan period;
    private bool disposed;

    /// <summary>When it fires, and its turn among the timers that fire at the same moment.</summary>
    public (TimeSpan Time, long Turn) Due { get; set; }

    /// <summary>Its place in the queue's heap, or -1 while it is not set.</summary>
    public int Slot { get; set; } = -1;

    public bool Change(TimeSpan dueTime, TimeSpan period)
    {
        if (SynchronizationContext.Current != loop)
        {
            // Task.WaitAsync and CancellationTokenSource stop their timers on whichever thread ends them.
            ChangeOnLoop(dueTime, period);
            return !disposed;
        }

        queue.Remove(this);
        this.period = period;
        if (!disposed && dueTime != Timeout.InfiniteTimeSpan)
        {
            queue.Add(this, loop.Elapsed + dueTime);
        }

        return !disposed;
    }

    public void Fire()
    {
        if (disposed)
        {
            return;
        }

        if (period > TimeSpan.Zero)
        {
            queue.Add(this, loop.Elapsed + period);
        }

        callback(state);
    }

    public void Dispose()
    {
        disposed = true;
        Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }

    private void ChangeOnLoop(TimeSpan dueTime, TimeSpan newPeriod) => loop.Post(() => Change(dueTime, newPeriod));
}
