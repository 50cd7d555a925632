using System.Net;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gtp;

/// <summary>Carries datagrams in memory, on the clock of one loop.</summary>
public sealed class SimulatedDatagramNetwork(EventLoop loop)
{
    private readonly Dictionary<IPEndPoint, Port> ports = [];

    public TimeSpan Delay { get; set; } = TimeSpan.FromMilliseconds(1);

    /// <summary>
    /// Sees the sender, the receiver and the bytes of each datagram, and loses it by returning false.
    /// </summary>
    public Func<IPEndPoint, IPEndPoint, ReadOnlyMemory<byte>, bool>? Filter { get; set; }

    /// <summary>Opens a port, which has the address until it is disposed of.</summary>
    public IDatagramPort Attach(IPEndPoint address)
    {
        var port = new Port(this, address);
        ports.Add(address, port);
        return port;
    }

    private void Carry(IPEndPoint from, IPEndPoint to, ReadOnlyMemory<byte> datagram)
    {
        if (Filter?.Invoke(from, to, datagram) != false)
        {
            loop.After(Delay, () => ports.GetValueOrDefault(to)?.Received?.Invoke(from, datagram));
        }
    }

    private sealed class Port(SimulatedDatagramNetwork network, IPEndPoint local) : IDatagramPort
    {
        public IPEndPoint Local => local;

        public Action<IPEndPoint, ReadOnlyMemory<byte>>? Received { get; set; }

        public void Send(IPEndPoint to, ReadOnlyMemory<byte> datagram) => network.Carry(local, to, datagram);

        public void Dispose()
        {
            if (network.ports.GetValueOrDefault(local) == this)
            {
                network.ports.Remove(local);
            }
        }
    }
}
