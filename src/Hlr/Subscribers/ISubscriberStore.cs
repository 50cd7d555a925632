using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Home.Sharing;

namespace SuperChargerMap.Hlr.Subscribers;

/// <summary>The subscriber base. A change that would give two subscribers one MSISDN is refused.</summary>
internal interface ISubscriberStore : IHomeStore<Subscriber>, IAsyncDisposable
{
    /// <summary>Why the store cannot be written at the moment, or null.</summary>
    string? Trouble { get; }

    /// <summary>The way to the other front ends, or null for a store that one process has to itself.</summary>
    INoticeChannel? Notices => null;

    /// <summary>Comes before any other call.</summary>
    /// <exception cref="Mobility.Storage.StoreException">The store cannot be used.</exception>
    Task OpenAsync() => Task.CompletedTask;

    ValueTask<Subscriber?> FindAsync(Msisdn msisdn);

    /// <summary>One page of subscribers in IMSI order.</summary>
    ValueTask<IReadOnlyList<Subscriber>> ListAsync(string imsiPrefix, Imsi? after, int limit);

    ValueTask<int> CountAsync();

    /// <summary>Every record of one moment, deleted ones included, some at a time and in no order.</summary>
    IAsyncEnumerable<IReadOnlyList<Subscriber>> ScanAllAsync();
}

internal sealed class MsisdnTakenException(Msisdn msisdn, Imsi owner)
    : Exception($"MSISDN {msisdn} belongs to IMSI {owner}")
{
    public Msisdn Msisdn => msisdn;

    public Imsi Owner => owner;
}
