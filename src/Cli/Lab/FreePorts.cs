using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Cli.Lab;

/// <summary>Finds loopback ports for nodes that are about to start.</summary>
internal static class FreePorts
{
    private const int Attempts = 1000;

    // Below the kernel's range for outgoing connections, so that none of those takes a port before its node does.
    private const int Lowest = 20_000;
    private const int Highest = 32_000;

    private static readonly HashSet<int> Given = [];

    /// <summary>A port that is free for both TCP and UDP, and that this process has not been given before.</summary>
    public static int Take()
    {
        lock (Given)
        {
            for (var attempt = 0; attempt < Attempts; attempt++)
            {
                var port = Random.Shared.Next(Lowest, Highest);
                if (Given.Add(port) && IsFree(port, SocketType.Stream) && IsFree(port, SocketType.Dgram))
                {
                    return port;
                }
            }
        }

        throw new CommandException($"no loopback port from {Lowest} to {Highest} is free; check that the interface lo is up");
    }

    private static bool IsFree(int port, SocketType type)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, type, ProtocolType.Unspecified);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
