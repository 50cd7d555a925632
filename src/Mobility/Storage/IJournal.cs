namespace SuperChargerMap.Mobility.Storage;

/// <summary>An append-only sequence of pages: on disk in production, in memory in a simulation.</summary>
public interface IJournal : IAsyncDisposable
{
    /// <summary>The pages with their numbers, oldest first. Read once, before anything is appended.</summary>
    IEnumerable<(long Number, byte[] Page)> Read();

    /// <summary>
    /// Appends a page and drops those numbered below <paramref name="keepFrom"/>, both or neither. It completes when
    /// that is durable, and only then is it called again.
    /// </summary>
    /// <exception cref="StoreException">Nothing was written.</exception>
    Task AppendAsync(long number, ReadOnlyMemory<byte> page, long keepFrom);
}
