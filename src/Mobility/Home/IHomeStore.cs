using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Home;

/// <summary>A record before and after a change. Null means that there was none, or is none now.</summary>
public readonly record struct Revision<T>(T? Before, T? After)
    where T : class;

/// <summary>Durable records by IMSI. Procedures reach it through <see cref="HomeSide{T}"/>.</summary>
public interface IHomeStore<T>
    where T : class
{
    /// <exception cref="Storage.StoreException">A store that is not in memory could not be read.</exception>
    ValueTask<T?> FindAsync(Imsi imsi);

    /// <summary>
    /// Applies a change as one step, and completes when it is on disk. The function may run more than once, may throw
    /// to refuse, returns its argument to change nothing, and returns null to delete.
    /// </summary>
    /// <exception cref="Storage.StoreException">The change was not stored.</exception>
    ValueTask<Revision<T>> UpdateAsync(Imsi imsi, Func<T?, T?> change);

    /// <summary>The records that are <see cref="HomeRecord.IsPending"/>, some at a time and in no order.</summary>
    IAsyncEnumerable<IReadOnlyList<T>> ScanPendingAsync();
}
