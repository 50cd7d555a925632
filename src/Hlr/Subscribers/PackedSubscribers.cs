using System.Collections;
using System.Runtime.InteropServices;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Subscribers;

/// <summary>
/// Subscribers as rows of numbers and shared objects. A location update or a new SQN overwrites a row and leaves no
/// object behind, so the heap does not grow under load, and the garbage collector has nothing to copy.
/// </summary>
internal sealed class PackedSubscribers : IRecordCollection<Subscriber>
{
    /// <summary>One array of all rows would be copied whole whenever it grew.</summary>
    private const int RowsPerBlock = 1024;

    private readonly Dictionary<Imsi, int> places = [];
    private readonly List<Row[]> blocks = [];

    /// <summary>The blocks that a snapshot may be reading. Each is copied before it is next written.</summary>
    private readonly HashSet<int> lent = [];

    public int Count => places.Count;

    public IReadOnlyCollection<Imsi> Keys => places.Keys;

    public Subscriber? Find(Imsi imsi) => places.TryGetValue(imsi, out var place) ? Read(blocks, place) : null;

    public void Put(Imsi imsi, Subscriber record)
    {
        ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, imsi, out var exists);
        if (!exists)
        {
            place = Count - 1;
            if (place == blocks.Count * RowsPerBlock)
            {
                blocks.Add(new Row[RowsPerBlock]);
            }
        }

        Writable(place) = Row.Pack(record);
    }

    /// <summary>The last row fills the gap.</summary>
    public void Remove(Imsi imsi)
    {
        if (places.Remove(imsi, out var place))
        {
            ref var last = ref Writable(Count);
            if (place != Count)
            {
                Writable(place) = last;
                places[last.Imsi] = place;
            }

            last = default;
        }
    }

    /// <summary>The subscribers as they are now, however much later they are read.</summary>
    public IEnumerable<Subscriber> Snapshot()
    {
        lent.UnionWith(Enumerable.Range(0, blocks.Count));
        return ReadAll([.. blocks], Count);
    }

    public IEnumerator<Subscriber> GetEnumerator() => ReadAll(blocks, Count).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static IEnumerable<Subscriber> ReadAll(List<Row[]> blocks, int count) =>
        Enumerable.Range(0, count).Select(place => Read(blocks, place));

    private static Subscriber Read(List<Row[]> blocks, int place) =>
        blocks[place / RowsPerBlock][place % RowsPerBlock].Unpack();

    private ref Row Writable(int place)
    {
        var block = place / RowsPerBlock;
        if (lent.Remove(block))
        {
            blocks[block] = [.. blocks[block]];
        }

        return ref blocks[block][place % RowsPerBlock];
    }

    private readonly struct Row
    {
        /// <summary>A subscriber who has more than the other fields can say, such as a message that is owed.</summary>
        private readonly Subscriber? whole;
        private readonly ulong msisdn;
        private readonly Subscription subscription;
        private readonly SimKeys? keys;
        private readonly long sqn;
        private readonly AgeIndicator csAge;
        private readonly AgeIndicator psAge;
        private readonly ServingNode? vlr;
        private readonly ServingNode? sgsn;
        private readonly ushort csSerial;
        private readonly ushort psSerial;

        private Row(Subscriber subscriber, bool keepWhole)
        {
            whole = keepWhole ? subscriber : null;
            (Imsi, msisdn) = (subscriber.Imsi, subscriber.Msisdn?.Packed ?? 0);
            (subscription, keys, sqn) = (subscriber.Subscription, subscriber.Keys, subscriber.Sqn);
            (csAge, vlr, csSerial) = (subscriber.CsAge, subscriber.Cs?.Node, subscriber.Cs?.Serial ?? 0);
            (psAge, sgsn, psSerial) = (subscriber.PsAge, subscriber.Ps?.Node, subscriber.Ps?.Serial ?? 0);
        }

        public Imsi Imsi { get; }

        /// <summary>It tries the way back, so a field that a row lacks is never lost.</summary>
        public static Row Pack(Subscriber subscriber)
        {
            var row = new Row(subscriber, keepWhole: false);
            return row.Unpack() == subscriber ? row : new Row(subscriber, keepWhole: true);
        }

        public Subscriber Unpack() => whole ?? new Subscriber(Imsi)
        {
            Msisdn = msisdn == 0 ? null : Msisdn.Unpack(msisdn),
            Subscription = subscription,
            Keys = keys,
            Sqn = sqn,
            CsAge = csAge,
            PsAge = psAge,
            Cs = vlr is null ? null : new Registration(vlr) { Serial = csSerial },
            Ps = sgsn is null ? null : new Registration(sgsn) { Serial = psSerial },
        };
    }
}
