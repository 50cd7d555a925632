using System.Net;
using System.Net.Sockets;
using SuperChargerMap.Gtp;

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
                var address = new IPEndPoint(IPAddress.Loopback, port);
                if (Given.Add(port) && IsFree(address, SocketType.Stream) && IsFree(address, SocketType.Dgram))
                {
                    return port;
                }
            }
        }

        throw new CommandException(
            $"no loopback port from {Lowest} to {Highest} is free; check that the interface lo is up");
    }

    /// <summary>
    /// GTP's own port, at which Wireshark knows it, on a loopback address that ends in <paramref name="host"/>.
    /// </summary>
    public static IPEndPoint TakeForGtp(byte host)
    {
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            var (second, third) = ((byte)Random.Shared.Next(1, byte.MaxValue), (byte)Random.Shared.Next());
            var address = new IPEndPoint(new IPAddress([127, second, third, host]), GtpOptions.Port);
            if (IsFree(address, SocketType.Dgram))
            {
                return address;
            }
        }

        throw new CommandException(
            $"UDP port {GtpOptions.Port} is taken on every loopback address; give the program that has it one address");
    }

    private static bool IsFree(IPEndPoint address, SocketType type)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, type, ProtocolType.Unspecified);
        try
        {
            socket.Bind(address);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
