using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Stack.Tests;

/// <summary>For tests that run on an event loop, where nothing may block.</summary>
internal static class Stories
{
    /// <summary>Runs a story on a real loop. A fault that escapes on the loop fails it.</summary>
    public static async Task OnLoopAsync(Func<EventLoop, Task> story)
    {
        var fault = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using var loop = new ThreadEventLoop(escaped => fault.TrySetException(escaped));
        await await Task.WhenAny(fault.Task, loop.InvokeAsync(() => story(loop))).WaitAsync(TimeSpan.FromMinutes(2));
    }

    public static async Task<TException> FailureOfAsync<TException>(Task task)
        where TException : Exception
    {
        await Task.WhenAny(task);
        Assert.That(task.Exception?.InnerException, Is.TypeOf<TException>());
        return (TException)task.Exception!.InnerException!;
    }
}
