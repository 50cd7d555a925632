namespace SuperChargerMap.Cli.Tests.Durability;

/// <summary>Operations that repeat side by side, each until a fault that the test has caused ends it.</summary>
internal sealed class Traffic : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly TaskCompletionSource broken = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<Task> loops = [];
    private Action? strike;
    private int remaining;
    private volatile bool isStruck;

    public void Repeat(IEnumerable<Customer> customers, Func<Customer, Task> operation) =>
        loops.AddRange(customers.Select(customer => RepeatAsync(() => operation(customer))));

    /// <summary>
    /// Causes a fault right after an answer, which is when a write that lagged behind its answer would be lost.
    /// </summary>
    public async Task StrikeAfterAsync(int operations, Func<Task> fault)
    {
        var struck = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        strike = () =>
        {
            isStruck = true;
            struck.SetResult(fault());
        };
        Volatile.Write(ref remaining, operations);
        await await Task.WhenAny(struck.Task.Unwrap(), broken.Task).WaitAsync(TimeSpan.FromMinutes(5));
    }

    public async ValueTask DisposeAsync()
    {
        isStruck = true;
        await stop.CancelAsync();
        await Task.WhenAll(loops);
        stop.Dispose();
        await (broken.Task.IsCompleted ? broken.Task : Task.CompletedTask);
    }

    private async Task RepeatAsync(Func<Task> operation)
    {
        try
        {
            while (true)
            {
                await operation().WaitAsync(stop.Token);
                if (Interlocked.Decrement(ref remaining) == 0)
                {
                    strike!();
                }
            }
        }
        catch (Exception failure)
        {
            if (!isStruck || failure is AssertionException)
            {
                broken.TrySetException(failure);
            }
        }
    }
}
