using System.Collections;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Storage;

/// <summary>Holds the records as they are.</summary>
public sealed class RecordCollection<T> : IRecordCollection<T>
    where T : class
{
    private readonly Dictionary<Imsi, T> records = [];

    public int Count => records.Count;

    public IReadOnlyCollection<Imsi> Keys => records.Keys;

    public T? Find(Imsi imsi) => records.GetValueOrDefault(imsi);

    public void Put(Imsi imsi, T record) => records[imsi] = record;

    public void Remove(Imsi imsi) => records.Remove(imsi);

    public IEnumerator<T> GetEnumerator() => records.Values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
