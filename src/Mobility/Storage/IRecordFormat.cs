using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Storage;

/// <summary>How one kind of record is written in a journal. A released format must stay readable.</summary>
public interface IRecordFormat<T>
    where T : class
{
    /// <summary>
    /// Writes one entry. It may leave out what <paramref name="before"/> already has; a null
    /// <paramref name="after"/> is a deletion.
    /// </summary>
    void Write(PageWriter page, T? before, T? after);

    /// <summary>
    /// Reads one entry. One that builds on a record that is not there gives null: its pages were compacted away, and
    /// the whole record follows.
    /// </summary>
    T? Read(PageReader page, Imsi imsi, T? before);
}
