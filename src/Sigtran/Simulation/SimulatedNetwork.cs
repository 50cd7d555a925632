using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Simulation;

/// <summary>
/// A signalling network in memory that carries messages by point code. It can delay, lose and reorder them, and
/// does the same again for the same seed.
/// </summary>
public sealed class SimulatedNetwork(EventLoop loop, Random random)
{
    /// <summary>The name that routes use for a link of this network, unless it was given another.</summary>
    public const string LinkName = "network";

    private readonly Dictionary<PointCode, Link> links = [];

    /// <summary>Raised for each message as it reaches its destination.</summary>
    public event Action<MtpMessage>? Carried;

    /// <summary>The time that every message takes.</summary>
    public TimeSpan Delay { get; set; } = TimeSpan.FromMilliseconds(1);

    /// <summary>
    /// The most that a message takes beyond <see cref="Delay"/>. It lets messages overtake each other, except those
    /// with the same origin, destination and SLS, which MTP keeps in order.
    /// </summary>
    public TimeSpan Jitter { get; set; }

    /// <summary>The share of messages that vanish, from 0 to 1.</summary>
    public double Loss { get; set; }

    /// <summary>The share of messages that ignore the order of their SLS under jitter, as at a changeover.</summary>
    public double Reordering { get; set; }

    /// <summary>Sees each message as it is sent. The message is lost if this returns false.</summary>
    public Func<MtpMessage, bool>? Filter { get; set; }

    /// <summary>Connects a node, in place of any earlier one with that point code.</summary>
    public IMtpLink Attach(PointCode own, PointCode? peer = null, string name = LinkName) =>
        links[own] = new Link(this, own, peer, name);

    /// <summary>Cuts a node off: it cannot send or be reached, and what is on its way to it is lost.</summary>
    public void Detach(PointCode own) => links.Remove(own);

    private void Carry(Link from, Link to, MtpMessage message)
    {
        if (Filter?.Invoke(message) == false || Happens(Loss))
        {
            return;
        }

        var arrival = loop.Elapsed + Delay + (Jitter > TimeSpan.Zero ? Jitter * random.NextDouble() : TimeSpan.Zero);
        if (!Happens(Reordering))
        {
            arrival = from.KeepInOrder(message, arrival);
        }

        loop.After(arrival - loop.Elapsed, () =>
        {
            if (IsAttached(to))
            {
                Carried?.Invoke(message);
                to.Received?.Invoke(to, message);
            }
        });
    }

    private bool Happens(double share) => share > 0 && random.NextDouble() < share;

    private bool IsAttached(Link link) => links.GetValueOrDefault(link.Own) == link;

    private sealed class Link(SimulatedNetwork network, PointCode own, PointCode? peer, string name) : IMtpLink
    {
        private readonly Dictionary<(PointCode Destination, byte Sls), TimeSpan> lastArrivals = [];

        public PointCode Own => own;

        public string Name => name;

        public PointCode? Peer => peer;

        public Action<IMtpLink, MtpMessage>? Received { get; set; }

        public bool CanReach(PointCode destination) =>
            network.IsAttached(this) && network.links.ContainsKey(destination);

        public bool TrySend(in MtpMessage message)
        {
            if (!CanReach(message.Destination))
            {
                return false;
            }

            network.Carry(this, network.links[message.Destination], message with { Data = message.Data.ToArray() });
            return true;
        }

        public TimeSpan KeepInOrder(MtpMessage message, TimeSpan arrival)
        {
            var sequence = (message.Destination, message.Sls);
            var previous = lastArrivals.GetValueOrDefault(sequence);
            return lastArrivals[sequence] = arrival > previous ? arrival : previous;
        }
    }
}
