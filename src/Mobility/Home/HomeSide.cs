using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Home;

/// <summary>
/// The subscribers of an HLR or a GLR. Every change goes through here, so none can miss its fresh age or its delivery
/// to the serving node.
/// </summary>
public sealed class HomeSide<T>
    where T : HomeRecord
{
    private const int MostNodesShared = 4096;

    private readonly Dictionary<ServingNode, ServingNode> nodes = [];
    private readonly SharedDeliveries<T>? shared;

    /// <param name="map">The way to the nodes that speak MAP, if not a plain <see cref="MapNodeChannel"/>.</param>
    /// <param name="frontEnds">Those that share the store, if it can be shared.</param>
    public HomeSide(
        NodeContext context,
        IHomeStore<T> store,
        HomePolicy policy,
        INodeChannel? map = null,
        FrontEnds? frontEnds = null)
    {
        Context = context;
        Store = store;
        Policy = policy;
        Channels = new NodeChannels(map ?? new MapNodeChannel(context.Map));
        Metrics = new HomeMetrics(context.Meter);
        FrontEnds = frontEnds;
        CancelLocation = new SuperChargedCancelLocationHlr<T>(this);

        var modify = new ModifySubscriberData<T>(this);
        shared = frontEnds is null ? null : new SharedDeliveries<T>(this, frontEnds, modify);
        Deliveries = new DeliveryQueue(context, shared is null ? modify.AttemptAsync : shared.AttemptAsync);
    }

    /// <summary>Raised for a location update once it is stored, just before the node gets its result.</summary>
    public event Action<T, ServingNode>? Registered;

    public NodeContext Context { get; }

    public HomePolicy Policy { get; }

    public NodeChannels Channels { get; }

    public FrontEnds? FrontEnds { get; }

    internal SuperChargedCancelLocationHlr<T> CancelLocation { get; }

    internal IHomeStore<T> Store { get; }

    public HomeMetrics Metrics { get; }

    internal DeliveryQueue Deliveries { get; }

    /// <summary>Takes up the deliveries that were owed when the node last stopped.</summary>
    public Task StartAsync()
    {
        FrontEnds?.Start();
        shared?.Start();
        return TakeUpDebtsAsync();
    }

    public void Stop()
    {
        Deliveries.Stop();
        shared?.Stop();
        FrontEnds?.Stop();
    }

    /// <summary>A node is back, so what it is owed need not wait for the next retry.</summary>
    public void OnReachable(ServingNode node) => Deliveries.RetryNow(node);

    public async ValueTask<T?> FindAsync(Imsi imsi) => Live(await Store.FindAsync(imsi));

    /// <summary>
    /// Creates, changes or deletes a subscriber, as <see cref="IHomeStore{T}.UpdateAsync"/> describes. It does not wait
    /// for the serving nodes, which are told afterwards.
    /// </summary>
    public async ValueTask<Revision<T>> ChangeAsync(Imsi imsi, Func<T?, T?> change)
    {
        var (before, after) = await Store.UpdateAsync(
            imsi, stored => DataRevision.Apply(stored, change(Live(stored)), Policy, Context.Random));
        Deliver(after);
        return new Revision<T>(Live(before), Live(after));
    }

    internal ServingNode Share(ServingNode node)
    {
        if (nodes.TryGetValue(node, out var known))
        {
            return known;
        }

        if (nodes.Count == MostNodesShared)
        {
            nodes.Clear();
        }

        // A GSUP client belongs to whichever front end it is connected to.
        return nodes[node] = node with { Via = node.GsupName is null ? FrontEnds?.Name : null };
    }

    internal void OnRegistered(T record, ServingNode node)
    {
        Deliver(record);
        Registered?.Invoke(record, node);
    }

    /// <summary>The parts that a stand-alone update from any front end is carrying to a node.</summary>
    internal DataParts InFlight(T record, ServingNode node) =>
        record.ClaimOn(node)?.Parts ?? Deliveries.InFlight(record.Imsi, node);

    internal async Task TakeUpDebtsAsync()
    {
        await foreach (var records in Store.ScanPendingAsync())
        {
            foreach (var record in records)
            {
                var creditors = new[] { record.Cs, record.Ps }.Where(each => each is { IsOwedAMessage: true });
                foreach (var node in creditors.Select(each => each!.Node).Concat(record.Claims.Select(it => it.Node)))
                {
                    Deliveries.Add(record.Imsi, node);
                }
            }
        }
    }

    internal void Deliver(T? record)
    {
        if (record?.Cs is { IsOwedAMessage: true } cs)
        {
            Owe(record.Imsi, cs.Node);
        }

        if (record?.Ps is { IsOwedAMessage: true } ps)
        {
            Owe(record.Imsi, ps.Node);
        }
    }

    private static T? Live(T? record) => record is { Deleted: false } ? record : null;

    private void Owe(Imsi imsi, ServingNode node)
    {
        Deliveries.Add(imsi, node);
        shared?.Announce(imsi, node);
    }
}
