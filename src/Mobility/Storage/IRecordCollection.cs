using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Storage;

/// <summary>
/// How a <see cref="JournaledStore{T}"/> holds its records in memory. What it gives back equals what it was given,
/// but need not be the same object.
/// </summary>
public interface IRecordCollection<T> : IReadOnlyCollection<T>
    where T : class
{
    IReadOnlyCollection<Imsi> Keys { get; }

    T? Find(Imsi imsi);

    void Put(Imsi imsi, T record);

    void Remove(Imsi imsi);
}
