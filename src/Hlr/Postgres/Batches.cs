using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>A request to the database, and the answer that its caller waits for.</summary>
internal sealed class Request<TQuestion, TAnswer>(TQuestion question)
    : TaskCompletionSource<TAnswer>(TaskCreationOptions.RunContinuationsAsynchronously)
{
    public TQuestion Question => question;

    /// <summary>How many batches have left it unanswered.</summary>
    public int Rounds { get; set; }
}

/// <summary>
/// Runs one batch at a time. The requests that come meanwhile make the next, and so share a round trip and a commit.
/// </summary>
/// <param name="run">Answers a batch or throws. The requests that it leaves unanswered lead the next one.</param>
internal sealed class Batches<TQuestion, TAnswer>(EventLoop loop, Func<List<Request<TQuestion, TAnswer>>, Task> run)
{
    private const int LargestBatch = 1000;
    private const int MostRounds = 200;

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
        for (var batch = Take(LargestBatch); batch.Count > 0; batch.AddRange(Take(LargestBatch - batch.Count)))
        {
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

            foreach (var loser in batch.Where(request => !request.Task.IsCompleted && ++request.Rounds == MostRounds))
            {
                loser.SetException(new StoreException($"other front ends came first {MostRounds} times in a row"));
            }

            batch.RemoveAll(request => request.Task.IsCompleted);
        }

        running!.SetResult();
        running = null;
    }

    private List<Request<TQuestion, TAnswer>> Take(int most) =>
        [.. Enumerable.Range(0, Math.Min(most, waiting.Count)).Select(_ => waiting.Dequeue())];
}
