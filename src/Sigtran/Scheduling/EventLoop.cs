using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Scheduling;

/// <summary>
/// The one thread on which a stack and its procedures run. Nothing above the sockets needs a lock, and an
/// <c>await</c> comes back to the loop. Work on the loop must never block.
/// </summary>
public abstract class EventLoop : SynchronizationContext
{
    private readonly Clock clock;

    protected EventLoop() => clock = new Clock(this);

    /// <summary>The loop's clock. Its timers fire on the loop, and are set and disposed there.</summary>
    public TimeProvider Time => clock;

    /// <summary>Null if the loop cannot wait for sockets itself.</summary>
    internal virtual Poller? Poller => null;

    private protected TimerQueue Timers { get; } = new();

    /// <summary>The time since the loop began. It never runs backwards.</summary>
    public abstract TimeSpan Elapsed { get; }

    private protected abstract DateTimeOffset UtcNow { get; }

    /// <summary>Queues an action from any thread.</summary>
    public void Post(Action action) => Post(static state => ((Action)state!)(), action);

    /// <summary>Runs a function on the loop, from any thread.</summary>
    public Task<T> InvokeAsync<T>(Func<Task<T>> function)
    {
        var started = new TaskCompletionSource<Task<T>>(TaskCreationOptions.RunContinuationsAsynchronously);
        Post(() => started.SetResult(Start()));
        return started.Task.Unwrap();

        async Task<T> Start() => await function();
    }

    /// <inheritdoc cref="InvokeAsync{T}(Func{Task{T}})"/>
    public Task InvokeAsync(Func<Task> function) => InvokeAsync(async () =>
    {
        await function();
        return true;
    });

    /// <summary>Runs a function that does not wait on the loop, from any thread.</summary>
    public Task<T> CallAsync<T>(Func<T> function) => InvokeAsync(() => Task.FromResult(function()));

    /// <summary>
    /// Starts work that nobody awaits, in a later turn of the loop. An exception that escapes it is the loop's to
    /// report, so none goes unseen.
    /// </summary>
    public void Spawn(Func<Task> work) => Post(static async state => await ((Func<Task>)state!)(), work);

    /// <summary>Completes after a time on the loop's clock. Call it on the loop.</summary>
    public Task Delay(TimeSpan time)
    {
        var done = new TaskCompletionSource();
        After(time, done.SetResult);
        return done.Task;
    }

    /// <summary>Runs an action once, after a time. Call it on the loop.</summary>
    public ITimer After(TimeSpan time, Action action) =>
        Time.CreateTimer(static state => ((Action)state!)(), action, time, Timeout.InfiniteTimeSpan);

    /// <summary>Runs an action again and again, until the timer is disposed. Call it on the loop.</summary>
    public ITimer Every(TimeSpan period, Action action) =>
        Time.CreateTimer(static state => ((Action)state!)(), action, period, period);

    /// <summary>Makes a socket non-blocking, to be read on the loop.</summary>
    public SocketWatch Watch(Socket socket) => new(this, socket);

    public override SynchronizationContext CreateCopy() => this;

    public override void Send(SendOrPostCallback d, object? state) =>
        throw new NotSupportedException("Nothing may block on an event loop: use InvokeAsync.");

    private sealed class Clock(EventLoop loop) : TimeProvider
    {
        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => loop.Elapsed.Ticks;

        public override DateTimeOffset GetUtcNow() => loop.UtcNow;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = new LoopTimer(loop, loop.Timers, callback, state);
            timer.Change(dueTime, period);
            return timer;
        }
    }
}
