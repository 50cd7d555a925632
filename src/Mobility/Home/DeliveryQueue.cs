using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Home;

/// <summary>One subscriber's debt to one node.</summary>
internal sealed class Delivery(Imsi imsi, ServingNode node, TimeSpan since)
{
    public Imsi Imsi => imsi;

    public ServingNode Node => node;

    /// <summary>When this process learnt of the debt.</summary>
    public TimeSpan Since => since;

    /// <summary>The last beat of another front end's claim, and when it was first seen.</summary>
    public (long Beat, TimeSpan Since)? Seen { get; set; }

    /// <summary>The parts that are on their way to the node at this moment.</summary>
    public DataParts InFlight { get; set; } = DataParts.None;

    /// <summary>Something changed since the running attempt read the record.</summary>
    public bool Again { get; set; }

    public int Failures { get; set; }

    /// <summary>Runs until the next attempt.</summary>
    public ITimer? Pause { get; set; }
}

/// <summary>
/// Runs deliveries until they succeed: one at a time for a subscriber, and a few at a time for a node, so that a dead
/// node holds up no other. The debts themselves are in the store, which bounds this queue and outlives it.
/// </summary>
/// <param name="attempt">Gives a time to wait if it did not try.</param>
internal sealed partial class DeliveryQueue(NodeContext context, Func<Delivery, Task<TimeSpan?>> attempt)
{
    private const int AttemptsPerNode = 64;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1);

    private readonly ILogger log = context.Logs.CreateLogger<DeliveryQueue>();
    private readonly Dictionary<(Domain, NodeNumber?, string?), Lane> lanes = [];
    private bool stopped;

    public static TimeSpan LongestPause { get; } = TimeSpan.FromSeconds(30);

    public void Add(Imsi imsi, ServingNode node)
    {
        if (!lanes.TryGetValue(Key(node), out var lane))
        {
            lane = lanes[Key(node)] = new Lane();
        }

        if (lane.Owed.TryGetValue(imsi, out var delivery))
        {
            delivery.Again = true;
            return;
        }

        Enqueue(lane, lane.Owed[imsi] = new Delivery(imsi, node, context.Loop.Elapsed));
    }

    public DataParts InFlight(Imsi imsi, ServingNode node) =>
        lanes.GetValueOrDefault(Key(node))?.Owed.GetValueOrDefault(imsi)?.InFlight ?? DataParts.None;

    public void RetryNow(ServingNode node)
    {
        foreach (var delivery in lanes.GetValueOrDefault(Key(node))?.Owed.Values ?? Enumerable.Empty<Delivery>())
        {
            delivery.Pause?.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        }
    }

    public void Stop() => stopped = true;

    private static (Domain, NodeNumber?, string?) Key(ServingNode node) => (node.Domain, node.Number, node.GsupName);

    private void Enqueue(Lane lane, Delivery delivery)
    {
        delivery.Pause = null;
        lane.Ready.Enqueue(delivery);
        if (lane.Workers < AttemptsPerNode)
        {
            lane.Workers++;
            context.Loop.Spawn(() => WorkAsync(lane));
        }
    }

    private async Task WorkAsync(Lane lane)
    {
        try
        {
            while (!stopped && lane.Ready.TryDequeue(out var delivery))
            {
                await RunAsync(lane, delivery);
            }
        }
        finally
        {
            lane.Workers--;
        }
    }

    private async Task RunAsync(Lane lane, Delivery delivery)
    {
        try
        {
            do
            {
                delivery.Again = false;
                if (await attempt(delivery) is { } pause)
                {
                    delivery.Pause = context.Loop.After(pause, () => Enqueue(lane, delivery));
                    return;
                }
            }
            while (delivery.Again && !stopped);

            lane.Failing = false;
            lane.Owed.Remove(delivery.Imsi);
            if (lane.Owed.Count == 0)
            {
                lanes.Remove(Key(delivery.Node));
            }
        }
        catch (Exception failure) when (failure is MapException or StoreException)
        {
            if (!lane.Failing)
            {
                LogFailing(log, delivery.Imsi, delivery.Node, failure.Message);
            }

            lane.Failing = true;
            var seconds =
                Math.Min(FirstPause.TotalSeconds * Math.Pow(2, delivery.Failures++), LongestPause.TotalSeconds);
            delivery.Pause = context.Loop.After(TimeSpan.FromSeconds(seconds), () => Enqueue(lane, delivery));
        }
    }

    [LoggerMessage(LogLevel.Warning, "A change to {Imsi} has not reached {Node}, and will be sent again: {Reason}")]
    private static partial void LogFailing(ILogger log, Imsi imsi, ServingNode node, string reason);

    private sealed class Lane
    {
        public Dictionary<Imsi, Delivery> Owed { get; } = [];

        public Queue<Delivery> Ready { get; } = new();

        public int Workers { get; set; }

        public bool Failing { get; set; }
    }
}
