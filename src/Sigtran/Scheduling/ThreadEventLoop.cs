using System.Collections.Concurrent;
using System.Diagnostics;

namespace SuperChargerMap.Sigtran.Scheduling;

/// <summary>An event loop on a thread of its own, in real time.</summary>
/// <remarks>
/// Each turn does the work that was waiting before it reads the sockets again. That bounds the queue: a busy loop
/// reads less.
/// </remarks>
public sealed class ThreadEventLoop : EventLoop, IDisposable
{
    private const int WorkBetweenTimerChecks = 256;

    private readonly ConcurrentQueue<(SendOrPostCallback Callback, object? State)> work = new();
    private readonly Poller? poller = OperatingSystem.IsLinux() ? new() : null;

    /// <summary>What the loop waits for where it has no poller.</summary>
    private readonly SemaphoreSlim posted = new(0);
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Action<Exception> onFault;
    private readonly Thread thread;
    private volatile bool stopping;
    private bool sleeping;

    /// <param name="onFault">Told of an exception that escaped a piece of work. The loop goes on.</param>
    public ThreadEventLoop(Action<Exception> onFault)
    {
        this.onFault = onFault;
        thread = new Thread(Run) { Name = "event loop", IsBackground = true };
        thread.UnsafeStart();
    }

    public override TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    internal override Poller? Poller => poller;

    private protected override DateTimeOffset UtcNow => DateTimeOffset.UtcNow;

    public override void Post(SendOrPostCallback d, object? state)
    {
        if (!stopping)
        {
            work.Enqueue((d, state));
            if (Thread.CurrentThread != thread)
            {
                Wake();
            }
        }
    }

    /// <summary>Stops the loop. Work that is still queued, or posted later, is dropped.</summary>
    public void Dispose()
    {
        stopping = true;
        Wake();
        if (Thread.CurrentThread != thread)
        {
            thread.Join();
        }
    }

    private void Run()
    {
        SetSynchronizationContext(this);
        while (!stopping)
        {
            try
            {
                Turn();
            }
            catch (Exception fault)
            {
                onFault(fault);
            }
        }

        poller?.Dispose();
    }

    private void Turn()
    {
        DoWaitingWork();

        // The flag goes up before the look at the queue, so a post between the two still wakes the wait.
        Interlocked.Exchange(ref sleeping, true);
        var wait = work.IsEmpty && !stopping ? Timers.NextDue - Elapsed ?? TimeSpan.MaxValue : TimeSpan.Zero;
        var milliseconds = (int)Math.Clamp(Math.Ceiling(wait.TotalMilliseconds), 0, int.MaxValue);
        if (poller is null)
        {
            posted.Wait(milliseconds);
            return;
        }

        var events = poller.Wait(milliseconds);
        Volatile.Write(ref sleeping, false);
        if (events > 0)
        {
            // What was posted before a message came goes first.
            DoWaitingWork();
            poller.Dispatch(events);
        }
    }

    private void DoWaitingWork()
    {
        var waiting = work.Count;
        do
        {
            for (var count = 0; count < WorkBetweenTimerChecks && work.TryDequeue(out var item); count++)
            {
                item.Callback(item.State);
            }

            var now = Elapsed;
            while (Timers.TakeDue(now) is { } timer)
            {
                timer.Fire();
            }

            waiting -= WorkBetweenTimerChecks;
        }
        while (waiting > 0 && !stopping);
    }

    private void Wake()
    {
        if (!Interlocked.Exchange(ref sleeping, false))
        {
            return;
        }

        if (poller is null)
        {
            posted.Release();
        }
        else
        {
            poller.Wake();
        }
    }
}
