using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Threading.Tasks.Sources;

namespace SuperChargerMap.Sigtran.Scheduling;

/// <summary>
/// For an <c>async ValueTask&lt;T&gt;</c> method that runs on an <see cref="EventLoop"/> for every message, named in
/// its <see cref="AsyncMethodBuilderAttribute"/>. The method's state is used again, and its caller resumes at once,
/// where the standard builder allocates three objects for each wait. .NET's pooling builder keeps too few states for
/// a window of requests, and resumes each caller through the loop's queue.
/// </summary>
/// <remarks>The task may be awaited only once, and an <see cref="AsyncLocal{T}"/> does not flow through it.</remarks>
[SuppressMessage("Design", "CA1000", Justification = "The compiler prescribes the members of a builder.")]
[SuppressMessage("Performance", "CA1822", Justification = "The compiler prescribes the members of a builder.")]
public struct LoopTaskBuilder<T>
{
    /// <summary>Null for as long as the method has not had to wait.</summary>
    private Frame? frame;
    private ValueTask<T> immediate;

    public readonly ValueTask<T> Task => frame?.Task ?? immediate;

    public static LoopTaskBuilder<T> Create() => default;

    public readonly void Start<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine => machine.MoveNext();

    public readonly void SetStateMachine(IAsyncStateMachine machine)
    {
    }

    public void SetResult(T result)
    {
        if (frame is null)
        {
            immediate = new ValueTask<T>(result);
        }
        else
        {
            frame.Outcome.SetResult(result);
        }
    }

    public void SetException(Exception exception)
    {
        if (frame is null)
        {
            immediate = new ValueTask<T>(System.Threading.Tasks.Task.FromException<T>(exception));
        }
        else
        {
            frame.Outcome.SetException(exception);
        }
    }

    public void AwaitOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : INotifyCompletion
        where TMachine : IAsyncStateMachine => awaiter.OnCompleted(Suspend(ref machine));

    public void AwaitUnsafeOnCompleted<TAwaiter, TMachine>(ref TAwaiter awaiter, ref TMachine machine)
        where TAwaiter : ICriticalNotifyCompletion
        where TMachine : IAsyncStateMachine => awaiter.UnsafeOnCompleted(Suspend(ref machine));

    private Action Suspend<TMachine>(ref TMachine machine)
        where TMachine : IAsyncStateMachine
    {
        if (frame is null)
        {
            // This builder is a field of the machine, so it must know its frame before the machine is copied.
            var taken = Frame<TMachine>.Take();
            frame = taken;
            taken.Machine = machine;
        }

        return frame.Resume;
    }

    private abstract class Frame : IValueTaskSource<T>
    {
        public ManualResetValueTaskSourceCore<T> Outcome;

        protected Frame() => Resume = MoveNext;

        public Action Resume { get; }

        public ValueTask<T> Task => new(this, Outcome.Version);

        public ValueTaskSourceStatus GetStatus(short token) => Outcome.GetStatus(token);

        public void OnCompleted(Action<object?> next, object? state, short token, ValueTaskSourceOnCompletedFlags flags)
        {
            // A method that began on the loop ends there, so its caller need not be posted back.
            var isOnLoop = SynchronizationContext.Current is EventLoop;
            Outcome.OnCompleted(
                next, state, token, isOnLoop ? flags & ~ValueTaskSourceOnCompletedFlags.UseSchedulingContext : flags);
        }

        public T GetResult(short token)
        {
            // The frame of a method that has thrown is left to the collector.
            var result = Outcome.GetResult(token);
            Outcome.Reset();
            Release();
            return result;
        }

        protected abstract void MoveNext();

        protected abstract void Release();
    }

    private sealed class Frame<TMachine> : Frame
        where TMachine : IAsyncStateMachine
    {
        public TMachine? Machine;

        private const int MostIdle = 1024;

        [ThreadStatic]
        private static Stack<Frame<TMachine>>? idle;

        public static Frame<TMachine> Take() => idle?.TryPop(out var frame) == true ? frame : new();

        protected override void MoveNext() => Machine!.MoveNext();

        protected override void Release()
        {
            Machine = default;
            if ((idle ??= []) is { Count: < MostIdle } frames)
            {
                frames.Push(this);
            }
        }
    }
}
