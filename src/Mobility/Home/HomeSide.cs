using SuperChargerMap.MapCodec;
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

    /// <param name="map">The way to the nodes that speak MAP, if not a plain <see cref="MapNodeChannel"/>.</param>
    public HomeSide(NodeContext context, IHomeStore<T> store, HomePolicy policy, INodeChannel? map = null)
    {
        Context = context;
        Store = store;
        Policy = policy;
        Channels = new NodeChannels(map ?? new MapNodeChannel(context.Map));
        Metrics = new HomeMetrics(context.Meter);
        Deliveries = new DeliveryQueue(context, new ModifySubscriberData<T>(this).AttemptAsync);
    }

    /// <summary>Raised for a location update once it is stored, just before the node gets its result.</summary>
    public event Action<T, ServingNode>? Registered;

    public NodeContext Context { get; }

    public HomePolicy Policy { get; }

    public NodeChannels Channels { get; }

    internal IHomeStore<T> Store { get; }

    internal HomeMetrics Metrics { get; }

    internal DeliveryQueue Deliveries { get; }

    /// <summary>Takes up the deliveries that were owed when the node last stopped.</summary>
    public async Task StartAsync()
    {
        foreach (var record in await Store.SelectAsync(record => record.IsOwingAMessage))
        {
            Deliver(record);
        }
    }

    public void Stop() => Deliveries.Stop();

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
        if (nodes.TryGetValue(node, out var shared))
        {
            return shared;
        }

        if (nodes.Count == MostNodesShared)
        {
            nodes.Clear();
        }

        return nodes[node] = node;
    }

    internal void OnRegistered(T record, ServingNode node)
    {
        Deliver(record);
        Registered?.Invoke(record, node);
    }

    internal void Deliver(T? record)
    {
        if (record?.Cs is { IsOwedAMessage: true } cs)
        {
            Deliveries.Add(record.Imsi, cs.Node);
        }

        if (record?.Ps is { IsOwedAMessage: true } ps)
        {
            Deliveries.Add(record.Imsi, ps.Node);
        }
    }

    private static T? Live(T? record) => record is { Deleted: false } ? record : null;
}
