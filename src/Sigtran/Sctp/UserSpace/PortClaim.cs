using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>
/// Makes an SCTP port one process's own. User-space stacks share no table of ports, so each binds the UDP port of the
/// same number: the kernel then refuses a second claim, chooses free ports, and ends the claim with the process.
/// </summary>
internal sealed class PortClaim(TransportAddress address, Socket[] sockets) : IDisposable
{
    /// <summary>The claimed address, with the port that was chosen if it was 0.</summary>
    public TransportAddress Address => address;

    public static PortClaim Take(TransportAddress address)
    {
        using var undo = new Undo();
        var sockets = new List<Socket>();
        foreach (var host in address.Hosts)
        {
            var socket = undo.Add(new Socket(host.AddressFamily, SocketType.Dgram, ProtocolType.Udp));
            socket.Bind(new IPEndPoint(host, address.Port));
            address = address with { Port = ((IPEndPoint)socket.LocalEndPoint!).Port };
            sockets.Add(socket);
        }

        return undo.Keep(new PortClaim(address, [.. sockets]));
    }

    public void Dispose() => Array.ForEach(sockets, socket => socket.Dispose());
}
