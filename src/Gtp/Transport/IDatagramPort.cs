using System.Net;

namespace SuperChargerMap.Gtp;

/// <summary>Where an endpoint sends and receives datagrams. It is used, and calls back, on the loop.</summary>
public interface IDatagramPort : IDisposable
{
    IPEndPoint Local { get; }

    /// <summary>Gets the sender and the datagram, which is its own to keep.</summary>
    Action<IPEndPoint, ReadOnlyMemory<byte>>? Received { get; set; }

    /// <summary>Sends a datagram, or loses it as the network might.</summary>
    void Send(IPEndPoint to, ReadOnlyMemory<byte> datagram);
}
