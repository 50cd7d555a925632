using System.Collections;
using System.Runtime.InteropServices;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Storage;

/// <summary>Records by IMSI, laid out so that replacing them keeps the garbage collector's pauses short.</summary>
/// <remarks>
/// Each collection reads the surroundings of every old place that has been given a new object. In a dictionary of
/// records those places are scattered, and cost some microseconds each. Here the dictionary holds only numbers, and a
/// new record takes the next free slot of a ring, beside the one that was written before it.
/// </remarks>
internal sealed class RecordTable<T> : IReadOnlyCollection<T>
    where T : class
{
    /// <summary>A fuller ring would spread its free slots too thinly.</summary>
    private const double MostFilled = 0.8;

    private readonly Dictionary<Imsi, int> places = [];
    private T?[] ring = new T?[16];
    private int cursor;

    public int Count => places.Count;

    public IReadOnlyCollection<Imsi> Keys => places.Keys;

    public T? Find(Imsi imsi) => places.TryGetValue(imsi, out var place) ? ring[place] : null;

    public void Put(Imsi imsi, T record)
    {
        ref var place = ref CollectionsMarshal.GetValueRefOrAddDefault(places, imsi, out var exists);
        if (exists)
        {
            ring[place] = null;
        }
        else if (Count > ring.Length * MostFilled)
        {
            Array.Resize(ref ring, ring.Length + (ring.Length / 2));
        }

        do
        {
            cursor = cursor + 1 < ring.Length ? cursor + 1 : 0;
        }
        while (ring[cursor] is not null);

        ring[place = cursor] = record;
    }

    public void Remove(Imsi imsi)
    {
        if (places.Remove(imsi, out var place))
        {
            ring[place] = null;
        }
    }

    public IEnumerator<T> GetEnumerator()
    {
        foreach (var place in places.Values)
        {
            yield return ring[place]!;
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
