using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>A database in virtual time that several front ends share, each over a connection that takes time.</summary>
internal sealed class SharedDatabase(EventLoop loop, Random random, MemoryDisk disk)
{
    private readonly List<Connection> connections = [];

    /// <summary>Raised at the moment when a change takes effect.</summary>
    public event Action<Imsi, Subscriber?>? Changed;

    public JournaledSubscriberStore Store { get; } = new(loop, disk.Open());

    /// <summary>The longest that a request, an answer or a notice is on its way.</summary>
    public TimeSpan Latency { get; set; } = TimeSpan.FromMilliseconds(2);

    public bool LosesNotices { get; set; }

    public Connection Connect()
    {
        connections.Add(new Connection(this));
        return connections[^1];
    }

    private Task TravelAsync() => loop.Delay(Latency * random.NextDouble());

    private void Broadcast(byte[] notice) => connections.Where(_ => !LosesNotices).ToList()
        .ForEach(connection => loop.After(Latency, () => connection.Hear(notice)));

    internal sealed class Connection(SharedDatabase database) : ISubscriberStore, INoticeChannel
    {
        private bool isCut;
        private bool isDead;

        public event Action<ReadOnlyMemory<byte>>? Received;

        public event Action? Restored;

        public string? Trouble => isCut ? "the connection is cut" : null;

        public INoticeChannel Notices => this;

        /// <summary>From now on each call fails, though one that is under way may take effect.</summary>
        public void Cut() => isCut = true;

        public void Mend()
        {
            isCut = false;
            Restored?.Invoke();
        }

        /// <summary>The front end has crashed, and never hears of anything again.</summary>
        public void Kill()
        {
            isDead = true;
            database.connections.Remove(this);
        }

        public void Hear(byte[] notice)
        {
            if (!isCut && !isDead)
            {
                Received?.Invoke(notice);
            }
        }

        public void Send(ReadOnlySpan<byte> notice)
        {
            if (!isCut && !isDead)
            {
                database.Broadcast(notice.ToArray());
            }
        }

        public ValueTask<Subscriber?> FindAsync(Imsi imsi) => AskAsync(store => store.FindAsync(imsi));

        public ValueTask<Subscriber?> FindAsync(Msisdn msisdn) => AskAsync(store => store.FindAsync(msisdn));

        public ValueTask<int> CountAsync() => AskAsync(store => store.CountAsync());

        public ValueTask<IReadOnlyList<Subscriber>> ListAsync(string imsiPrefix, Imsi? after, int limit) =>
            AskAsync(store => store.ListAsync(imsiPrefix, after, limit));

        public ValueTask<Revision<Subscriber>> UpdateAsync(Imsi imsi, Func<Subscriber?, Subscriber?> change) =>
            AskAsync(store => store.UpdateAsync(imsi, stored =>
            {
                var wanted = change(stored);
                database.Changed?.Invoke(imsi, wanted);
                return wanted;
            }));

        public IAsyncEnumerable<IReadOnlyList<Subscriber>> ScanPendingAsync() =>
            ScanAsync(store => store.ScanPendingAsync());

        public IAsyncEnumerable<IReadOnlyList<Subscriber>> ScanAllAsync() => ScanAsync(store => store.ScanAllAsync());

        public ValueTask DisposeAsync()
        {
            Kill();
            return ValueTask.CompletedTask;
        }

        private async IAsyncEnumerable<IReadOnlyList<Subscriber>> ScanAsync(
            Func<JournaledSubscriberStore, IAsyncEnumerable<IReadOnlyList<Subscriber>>> scan)
        {
            yield return await AskAsync(store => scan(store).SelectMany(some => some).ToListAsync());
        }

        private async ValueTask<T> AskAsync<T>(Func<JournaledSubscriberStore, ValueTask<T>> question)
        {
            await CrossAsync(isAnswer: false);
            var answer = await question(database.Store);
            await CrossAsync(isAnswer: true);
            return answer;
        }

        private async Task CrossAsync(bool isAnswer)
        {
            await database.TravelAsync();
            await (isDead ? new TaskCompletionSource().Task : Task.CompletedTask);
            if (Trouble is not null)
            {
                throw new StoreException(Trouble) { IsInDoubt = isAnswer };
            }
        }
    }
}
