using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Stack.Tests.Sctp;

/// <summary>A network between the latest client and a server, which can lose packets. It runs on the loop.</summary>
internal sealed class UdpRelay : IDisposable
{
    private readonly UdpClient socket = new(new IPEndPoint(IPAddress.Loopback, 0));

    public UdpRelay(IPEndPoint server) => _ = RelayAsync(server);

    public int Port => ((IPEndPoint)socket.Client.LocalEndPoint!).Port;

    public Func<bool> Loses { get; set; } = () => false;

    /// <summary>The packets that have passed towards the server.</summary>
    public List<byte[]> Passed { get; } = [];

    public void Dispose() => socket.Dispose();

    private async Task RelayAsync(IPEndPoint server)
    {
        IPEndPoint? client = null;
        while (true)
        {
            var packet = await socket.ReceiveAsync();
            if (Loses())
            {
                continue;
            }

            if (packet.RemoteEndPoint.Equals(server))
            {
                socket.Send(packet.Buffer, client);
            }
            else
            {
                client = packet.RemoteEndPoint;
                Passed.Add(packet.Buffer);
                socket.Send(packet.Buffer, server);
            }
        }
    }
}
