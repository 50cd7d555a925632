using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>A disk in virtual time. It outlives the node that uses it, and can fail or be copied.</summary>
internal sealed class MemoryDisk(EventLoop loop)
{
    private readonly SortedDictionary<long, byte[]> pages = [];
    private object? owner;

    public TimeSpan SyncTime { get; set; } = TimeSpan.FromMilliseconds(1);

    public bool IsFull { get; set; }

    public int Syncs { get; private set; }

    public long Size => pages.Values.Sum(page => (long)page.Length);

    /// <summary>Hands the disk to a new process. What the previous one was still writing is lost.</summary>
    public IJournal Open()
    {
        var journal = new Journal(this);
        owner = journal;
        return journal;
    }

    public MemoryDisk Copy()
    {
        var copy = new MemoryDisk(loop) { SyncTime = SyncTime };
        foreach (var (number, page) in pages)
        {
            copy.pages[number] = page;
        }

        return copy;
    }

    private async Task AppendAsync(Journal writer, long number, byte[] page, long keepFrom)
    {
        await loop.Delay(SyncTime);
        if (owner != writer)
        {
            // A process that has crashed never hears of its last write.
            await new TaskCompletionSource().Task;
        }

        if (IsFull)
        {
            throw new StoreException("the disk is full");
        }

        Syncs++;
        pages[number] = page;
        foreach (var old in pages.Keys.TakeWhile(key => key < keepFrom).ToList())
        {
            pages.Remove(old);
        }
    }

    private sealed class Journal(MemoryDisk disk) : IJournal
    {
        public IEnumerable<(long Number, byte[] Page)> Read() => disk.pages.Select(page => (page.Key, page.Value));

        public Task AppendAsync(long number, ReadOnlyMemory<byte> page, long keepFrom) =>
            disk.AppendAsync(this, number, page.ToArray(), keepFrom);

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
