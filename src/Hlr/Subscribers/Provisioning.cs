using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Subscribers;

/// <summary>The operator's view of the subscriber base. Call it on the event loop.</summary>
internal sealed class Provisioning(HomeSide<Subscriber> home, ISubscriberStore store)
{
    private const int MostSubscriptionsShared = 4096;

    private readonly HashSet<Subscription> subscriptions = [];

    public ValueTask<Subscriber?> FindAsync(Imsi imsi) => home.FindAsync(imsi);

    public ValueTask<Subscriber?> FindAsync(Msisdn msisdn) => store.FindAsync(msisdn);

    /// <inheritdoc cref="ISubscriberStore.ListAsync"/>
    public ValueTask<IReadOnlyList<Subscriber>> ListAsync(string imsiPrefix, Imsi? after, int limit) =>
        store.ListAsync(imsiPrefix, after, limit);

    public ValueTask<int> CountAsync() => store.CountAsync();

    /// <summary>
    /// Creates, changes or deletes a subscriber, and completes when that is on disk. The function gets the stored
    /// subscriber or null, returns a copy made with <c>with</c>, a new one or null, and may throw to refuse. Changes
    /// that are started together share one commit.
    /// </summary>
    /// <exception cref="MsisdnTakenException">Another subscriber has the MSISDN.</exception>
    /// <exception cref="Mobility.Storage.StoreException">The change was not stored.</exception>
    public ValueTask<Revision<Subscriber>> ChangeAsync(Imsi imsi, Func<Subscriber?, Subscriber?> change) =>
        home.ChangeAsync(imsi, stored => change(stored) is { } wanted ? Share(wanted) : null);

    /// <summary>Most subscribers have one of a few subscriptions, which so take memory only once.</summary>
    private Subscriber Share(Subscriber subscriber)
    {
        if (subscriptions.TryGetValue(subscriber.Subscription, out var shared))
        {
            return subscriber with { Subscription = shared };
        }

        if (subscriptions.Count == MostSubscriptionsShared)
        {
            subscriptions.Clear();
        }

        subscriptions.Add(subscriber.Subscription);
        return subscriber;
    }
}
