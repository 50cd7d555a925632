using System.Net;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gtp;

/// <summary>Carries datagrams in memory, on the clock of one loop.</summary>
public sealed class SimulatedDatagramNetwork(EventLoop loop)
{
    private readonly Dictionary<IPEndPoint, Port> ports = [];

    /// <summary>Raised with the sender, the receiver and the bytes of each datagram as it reaches a port.</summary>
    public event Action<IPEndPoint, IPEndPoint, ReadOnlyMemory<byte>>? Carried;

    /// <summary>Gives each datagram its time on the way, or null to lose it.</summary>
    public Func<TimeSpan?> Transit { get; set; } = () => TimeSpan.FromMilliseconds(1);

    /// <summary>
    /// Sees the sender, the receiver and the bytes of each datagram, and loses it by returning false.
    /// </summary>
    public Func<IPEndPoint, IPEndPoint, ReadOnlyMemory<byte>, bool>? Filter { get; set; }

    /// <summary>Opens a port, and cuts off any earlier one with that address.</summary>
    public IDatagramPort Attach(IPEndPoint address) => ports[address] = new Port(this, address);

    private void Carry(IPEndPoint from, IPEndPoint to, ReadOnlyMemory<byte> datagram)
    {
        if (Filter?.Invoke(from, to, datagram) != false && Transit() is { } time)
        {
            loop.After(time, () =>
            {
                if (ports.TryGetValue(to, out var port))
                {
                    Carried?.Invoke(from, to, datagram);
                    port.Received?.Invoke(from, datagram);
                }
            });
        }
    }

    private sealed class Port(SimulatedDatagramNetwork network, IPEndPoint local) : IDatagramPort
    {
        public IPEndPoint Local => local;

        public Action<IPEndPoint, ReadOnlyMemory<byte>>? Received { get; set; }

        private bool IsAttached => network.ports.GetValueOrDefault(local) == this;

        public void Send(IPEndPoint to, ReadOnlyMemory<byte> datagram)
        {
            if (IsAttached)
            {
                network.Carry(local, to, datagram);
            }
        }

        public void Dispose()
        {
            if (IsAttached)
            {
                network.ports.Remove(local);
            }
        }
    }
}
