using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>A request to the database, and the answer that its caller waits for.</summary>
internal sealed class Request<TQuestion, TAnswer>(TQuestion question)
    : TaskCompletionSource<TAnswer>(TaskCreationOptions.RunContinuationsAsynchronously)
{
    public TQuestion Question => question;
}

/// <summary>
/// Runs one batch at a time. The requests that come meanwhile make the next, and so share a round trip and a commit.
/// </summary>
/// <param name="run">Answers each request of a batch, or throws <see cref="StoreException"/>.</param>
internal sealed class Batches<TQuestion, TAnswer>(EventLoop loop, Func<List<Request<TQuestion, TAnswer>>, Task> run)
{
    private const int LargestBatch = 1000;

    /// <summary>A further request fails at once.</summary>
    private const int MostWaiting = 100_000;

    private readonly Queue<Request<TQuestion, TAnswer>> waiting = [];
    private TaskCompletionSource? running;
    private bool closed;

    public ValueTask<TAnswer> AskAsync(TQuestion question)
    {
        if (closed || waiting.Count >= MostWaiting)
        {
            return ValueTask.FromException<TAnswer>(new StoreException(
                closed ? "the store is closed" : $"{MostWaiting} requests are waiting for the database already"));
        }

        var request = new Request<TQuestion, TAnswer>(question);
        waiting.Enqueue(request);
        if (running is null)
        {
            running = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            loop.Spawn(RunAsync);
        }

        return new(request.Task);
    }

    /// <summary>Completes when those that are waiting have their answers.</summary>
    public Task CloseAsync()
    {
        closed = true;
        return running?.Task ?? Task.CompletedTask;
    }

    private async Task RunAsync()
    {
        while (waiting.Count > 0)
        {
            var batch = Take(LargestBatch);
            try
            {
                await run(batch);
            }
            catch (Exception failure)
            {
                // Those behind would only wait out the same timeout, one batch after another.
                foreach (var request in batch.Concat(Take(waiting.Count)))
                {
                    request.TrySetException(failure);
                }
            }
        }

        running!.SetResult();
        running = null;
    }

    private List<Request<TQuestion, TAnswer>> Take(int most) =>
        [.. Enumerable.Range(0, Math.Min(most, waiting.Count)).Select(_ => waiting.Dequeue())];
}
