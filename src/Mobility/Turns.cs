namespace SuperChargerMap.Mobility;

/// <summary>Runs the procedures that have one key one after another, in the order in which they came.</summary>
public sealed class Turns<TKey>
    where TKey : notnull
{
    private readonly Dictionary<TKey, Task> last = [];

    public async Task<T> RunAsync<T>(TKey key, Func<Task<T>> procedure)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var earlier = last.GetValueOrDefault(key, Task.CompletedTask);
        last[key] = done.Task;
        await earlier;
        try
        {
            return await procedure();
        }
        finally
        {
            if (last[key] == done.Task)
            {
                last.Remove(key);
            }

            done.SetResult();
        }
    }
}
