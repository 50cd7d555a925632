using SuperChargerMap.Hlr.Restoration;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Subscribers;

/// <summary>The subscriber base of an HLR that runs alone: all in memory, with an index by MSISDN.</summary>
internal sealed class JournaledSubscriberStore : JournaledStore<Subscriber>, ISubscriberStore
{
    private static readonly Comparer<Imsi> Descending =
        Comparer<Imsi>.Create((first, second) => second.CompareTo(first));

    private readonly PackedSubscribers table;
    private readonly Dictionary<Msisdn, Imsi> owners;
    private int count;

    public JournaledSubscriberStore(EventLoop loop, IJournal journal)
        : this(loop, journal, new PackedSubscribers())
    {
    }

    private JournaledSubscriberStore(EventLoop loop, IJournal journal, PackedSubscribers table)
        : base(loop, journal, new SubscriberFormat(), table)
    {
        this.table = table;
        owners = new Dictionary<Msisdn, Imsi>(Records.Count);
        foreach (var subscriber in Records)
        {
            OnChanging(null, subscriber);
        }
    }

    /// <exception cref="StartupException">The store cannot be used, for the reason given.</exception>
    public static JournaledSubscriberStore Open(EventLoop loop, string folder)
    {
        try
        {
            return new JournaledSubscriberStore(loop, StoreFile.Open(folder));
        }
        catch (StoreException failure)
        {
            throw new StartupException($"{failure.Message}; restore it from a backup", failure);
        }
    }

    public ValueTask<Subscriber?> FindAsync(Msisdn msisdn) =>
        new(owners.TryGetValue(msisdn, out var imsi) ? Find(imsi) : null);

    public ValueTask<int> CountAsync() => new(count);

    public IAsyncEnumerable<IReadOnlyList<Subscriber>> ScanAllAsync() => InLots(table.Snapshot());

    public ValueTask<IReadOnlyList<Subscriber>> ListAsync(string imsiPrefix, Imsi? after, int limit)
    {
        // One pass that keeps the lowest IMSIs: a sorted index would cost every subscriber memory for a rare request.
        var lowest = new PriorityQueue<Subscriber, Imsi>(Descending);
        foreach (var imsi in table.Keys)
        {
            var tooHigh = lowest.Count == limit && lowest.TryPeek(out _, out var highest) && imsi > highest;
            if (tooHigh || imsi <= after || !imsi.StartsWith(imsiPrefix) || Find(imsi) is not { Deleted: false } found)
            {
                continue;
            }

            lowest.Enqueue(found, imsi);
            if (lowest.Count > limit)
            {
                lowest.Dequeue();
            }
        }

        return new([.. lowest.UnorderedItems.OrderBy(item => item.Priority).Select(item => item.Element)]);
    }

    protected override void OnChanging(Subscriber? before, Subscriber? after)
    {
        var (was, now) = (before is { Deleted: false } ? before : null, after is { Deleted: false } ? after : null);
        if (was?.Msisdn != now?.Msisdn)
        {
            if (now?.Msisdn is { } taken && !owners.TryAdd(taken, now.Imsi))
            {
                throw new MsisdnTakenException(taken, owners[taken]);
            }

            if (was?.Msisdn is { } freed)
            {
                owners.Remove(freed);
            }
        }

        count += (now is null ? 0 : 1) - (was is null ? 0 : 1);
    }
}
