using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Gtp;

/// <summary>A UDP socket. Its only queues are the kernel's, which drop datagrams when they are full.</summary>
public sealed class UdpPort : IDatagramPort
{
    private readonly Socket socket;
    private readonly EventLoop loop;
    private readonly BadInputLog trouble;
    private bool isDisposed;

    /// <exception cref="TransportException">The address cannot be listened on.</exception>
    public UdpPort(IPEndPoint address, EventLoop loop, ILoggerFactory logs)
    {
        this.loop = loop;
        trouble = new BadInputLog(loop, logs.CreateLogger<UdpPort>(), "gtp");
        try
        {
            socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
            socket.Bind(address);
        }
        catch (SocketException fault)
        {
            socket?.Dispose();
            throw TransportException.Cannot($"listen on {address} (GTP)", fault);
        }

        Local = (IPEndPoint)socket.LocalEndPoint!;
        loop.Spawn(ReceiveAsync);
    }

    public IPEndPoint Local { get; }

    public Action<IPEndPoint, ReadOnlyMemory<byte>>? Received { get; set; }

    public void Send(IPEndPoint to, ReadOnlyMemory<byte> datagram)
    {
        try
        {
            socket.SendTo(datagram.Span, to);
        }
        catch (SocketException fault)
        {
            trouble.Report("unreachable", $"a datagram from {Local} to {to} was not sent: {fault.Message}");
        }
    }

    public void Dispose()
    {
        isDisposed = true;
        socket.Dispose();
    }

    private async Task ReceiveAsync()
    {
        var buffer = new byte[ushort.MaxValue];
        while (!isDisposed)
        {
            try
            {
                var arrived = await socket.ReceiveFromAsync(buffer.AsMemory(), Local);
                var datagram = buffer[..arrived.ReceivedBytes];

                // In a turn of its own, so that a fault in the receiver does not end this loop.
                loop.Post(() => Received?.Invoke((IPEndPoint)arrived.RemoteEndPoint, datagram));
            }
            catch (Exception fault) when (fault is SocketException or ObjectDisposedException)
            {
                if (!isDisposed)
                {
                    trouble.Report("receive", $"receiving on {Local} failed: {fault.Message}");
                }
            }

            await Task.Yield();
        }
    }
}
