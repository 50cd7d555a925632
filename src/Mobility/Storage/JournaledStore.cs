using System.Runtime.CompilerServices;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Mobility.Storage;

/// <summary>
/// Records in memory, made durable by a journal. All the changes that arrive while one page is being written share
/// the next page, and so one sync.
/// </summary>
/// <remarks>
/// When the journal has grown to several times the records' size, each record is appended once more, a slice with each
/// page. The pages before that are then dropped, oldest first and a few with each page, so that no commit takes long.
/// A crash at any point leaves a journal that replays to the same state.
/// </remarks>
public class JournaledStore<T> : IHomeStore<T>, IAsyncDisposable
    where T : class
{
    private const int EntriesPerRecord = 4;
    private const int FewestEntriesWorthCompacting = 50_000;
    private const int RecordsPerSlice = 500;
    private const int PagesDroppedAtOnce = 64;

    /// <summary>Few enough to leave the event loop to signalling while the caller stores each lot.</summary>
    private const int RecordsPerScan = 2000;

    private static readonly TimeSpan ProbePause = TimeSpan.FromSeconds(1);

    private readonly IRecordCollection<T> records;
    private readonly EventLoop loop;
    private readonly IJournal journal;
    private readonly IRecordFormat<T> format;
    private Batch open = new();
    private Batch spare = new();
    private Task? writing;
    private Task flushing = Task.CompletedTask;
    private bool flushScheduled;
    private bool disposed;
    private long nextPage = 1;
    private long oldestPage;

    /// <summary>The pages before this one are obsolete.</summary>
    private long firstNeededPage;
    private long entries;
    private Compaction? compaction;

    public JournaledStore(EventLoop loop, IJournal journal, IRecordFormat<T> format, IRecordCollection<T> records)
    {
        (this.loop, this.journal, this.format, this.records) = (loop, journal, format, records);
        var reader = new PageReader();
        foreach (var (number, page) in journal.Read())
        {
            for (reader.Open(page); !reader.AtEnd; entries++)
            {
                var imsi = reader.Imsi();
                Put(imsi, format.Read(reader, imsi, Find(imsi)));
            }

            oldestPage = oldestPage == 0 ? number : oldestPage;
            nextPage = number + 1;
        }
    }

    /// <summary>Why the last write failed, until one succeeds.</summary>
    public string? Trouble { get; private set; }

    public IReadOnlyCollection<T> Records => records;

    private bool IsTidying => compaction is not null || oldestPage < firstNeededPage;

    public T? Find(Imsi imsi) => records.Find(imsi);

    public ValueTask<T?> FindAsync(Imsi imsi) => new(Find(imsi));

    public IAsyncEnumerable<IReadOnlyList<T>> ScanPendingAsync() =>
        InLots(records.Where(record => record is HomeRecord { IsPending: true }).ToList());

    [AsyncMethodBuilder(typeof(LoopTaskBuilder<>))]
    public async ValueTask<Revision<T>> UpdateAsync(Imsi imsi, Func<T?, T?> change)
    {
        if (disposed)
        {
            throw new StoreException("the store is closed");
        }

        var before = Find(imsi);
        var after = change(before);
        if (!ReferenceEquals(before, after))
        {
            OnChanging(before, after);
            Put(imsi, after);
            open.Undo.Add((imsi, before));
            Append(imsi, before, after);
            ScheduleFlush();
        }

        // Even a change of nothing may rest on an earlier one that is not on disk yet.
        await (open.Entries > 0 ? open.Done.Task : writing ?? Task.CompletedTask);
        return new Revision<T>(before, after);
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        if (disposed)
        {
            return;
        }

        disposed = true;
        await flushing;
        await FlushAsync();
        await journal.DisposeAsync();
    }

    protected static IAsyncEnumerable<IReadOnlyList<T>> InLots(IEnumerable<T> snapshot) =>
        snapshot.Chunk(RecordsPerScan).ToAsyncEnumerable();

    /// <summary>Keeps an index in step, or throws to refuse. It also sees what a failed write undoes.</summary>
    protected virtual void OnChanging(T? before, T? after)
    {
    }

    private void Put(Imsi imsi, T? record)
    {
        if (record is null)
        {
            records.Remove(imsi);
        }
        else
        {
            records.Put(imsi, record);
        }
    }

    private void Append(Imsi imsi, T? before, T? after)
    {
        open.Page.Imsi(imsi);
        format.Write(open.Page, before, after);
        open.Entries++;
    }

    private void ScheduleFlush()
    {
        if (!flushScheduled)
        {
            flushScheduled = true;
            loop.Spawn(() => disposed ? Task.CompletedTask : flushing = FlushAsync());
        }
    }

    private async Task FlushAsync()
    {
        var probing = Trouble is not null;
        while (open.Entries > 0 || probing || (IsTidying && !disposed))
        {
            probing = false;
            Compact();
            await WriteAsync();
        }

        flushScheduled = false;
    }

    private async Task WriteAsync()
    {
        var keepFrom = oldestPage < firstNeededPage ? Math.Min(oldestPage + PagesDroppedAtOnce, firstNeededPage) : 0;
        var batch = open;
        (open, spare) = (spare, open);
        writing = batch.Done.Task;
        try
        {
            await journal.AppendAsync(nextPage, batch.Page.Written, keepFrom);
            (Trouble, writing) = (null, null);
            nextPage++;
            oldestPage = Math.Max(oldestPage, keepFrom);
            entries += batch.Entries;
            FinishCompaction();
            batch.Complete(null);
        }
        catch (StoreException failure)
        {
            // The changes that came since rest on the failed ones, so they go too.
            if (Trouble is null)
            {
                loop.After(ProbePause, Probe);
            }

            // It may be the dropping of pages that fails, so that waits for the next compaction.
            (Trouble, writing, compaction, firstNeededPage) = (failure.Message, null, null, 0);
            Undo(open);
            Undo(batch);
            open.Complete(failure);
            batch.Complete(failure);
        }
    }

    /// <summary>Writes an empty page now and then, so that an idle node notices when the disk is well again.</summary>
    private void Probe()
    {
        if (Trouble is not null && !disposed)
        {
            ScheduleFlush();
            loop.After(ProbePause, Probe);
        }
    }

    private void Undo(Batch batch)
    {
        for (var index = batch.Undo.Count - 1; index >= 0; index--)
        {
            var (imsi, before) = batch.Undo[index];
            OnChanging(Find(imsi), before);
            Put(imsi, before);
        }
    }

    /// <summary>Adds a slice of the running compaction to the open page.</summary>
    private void Compact()
    {
        if (compaction is null)
        {
            var worthCompacting = Math.Max(FewestEntriesWorthCompacting, (long)EntriesPerRecord * records.Count);
            if (Trouble is not null || entries < worthCompacting)
            {
                return;
            }

            compaction = new Compaction(nextPage, entries, new Queue<Imsi>(records.Keys));
        }

        for (var count = 0; count < RecordsPerSlice && compaction.Waiting.TryDequeue(out var imsi); count++)
        {
            if (Find(imsi) is { } record)
            {
                Append(imsi, null, record);
            }
        }
    }

    /// <summary>No page is obsolete before the last slice is on disk.</summary>
    private void FinishCompaction()
    {
        if (compaction is { Waiting.Count: 0 })
        {
            firstNeededPage = compaction.FirstPage;
            entries -= compaction.EntriesBefore;
            compaction = null;
        }
    }

    private sealed record Compaction(long FirstPage, long EntriesBefore, Queue<Imsi> Waiting);

    private sealed class Batch
    {
        public PageWriter Page { get; } = new();

        public List<(Imsi Imsi, T? Before)> Undo { get; } = [];

        public int Entries { get; set; }

        public TaskCompletionSource Done { get; private set; } = NewDone();

        public void Complete(StoreException? failure)
        {
            var done = Done;
            (Done, Entries) = (NewDone(), 0);
            Page.Clear();
            Undo.Clear();
            if (failure is null)
            {
                done.SetResult();
            }
            else
            {
                done.SetException(failure);
            }
        }

        private static TaskCompletionSource NewDone() => new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
