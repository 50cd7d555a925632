using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;

namespace SuperChargerMap.Hlr.Subscribers;

/// <summary>The subscriber base. A change that would give two subscribers one MSISDN is refused.</summary>
internal interface ISubscriberStore : IHomeStore<Subscriber>, IAsyncDisposable
{
    /// <summary>Why the store cannot be written at the moment, or null.</summary>
    string? Trouble { get; }

    ValueTask<Subscriber?> FindAsync(Msisdn msisdn);

    /// <summary>One page of subscribers in IMSI order.</summary>
    ValueTask<IReadOnlyList<Subscriber>> ListAsync(string imsiPrefix, Imsi? after, int limit);

    ValueTask<int> CountAsync();
}

internal sealed class MsisdnTakenException(Msisdn msisdn, Imsi owner)
    : Exception($"MSISDN {msisdn} belongs to IMSI {owner}")
{
    public Msisdn Msisdn => msisdn;

    public Imsi Owner => owner;
}
