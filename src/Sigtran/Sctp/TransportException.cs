using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>A transport cannot start, listen or connect. The message gives the cause and the mend.</summary>
public sealed class TransportException(string message, Exception? cause = null) : Exception(message, cause)
{
    public static TransportException Cannot(string action, SocketException cause) =>
        new($"cannot {action}: {Explain(cause)}", cause);

    private static string Explain(SocketException cause) => cause.SocketErrorCode switch
    {
        SocketError.AddressAlreadyInUse => "the port is already in use; stop what holds it or choose another port",
        SocketError.AddressNotAvailable => "this machine does not have that address; use one that `ip address` shows",
        SocketError.AccessDenied => "permission denied; a port below 1024 needs CAP_NET_BIND_SERVICE",
        SocketError.ConnectionRefused => "connection refused; check that the peer listens there with this transport",
        SocketError.TimedOut => "no answer; check that the peer listens there and that no firewall is in the way",
        SocketError.NetworkUnreachable or SocketError.HostUnreachable => "no route to it; check the address",
        _ => cause.Message,
    };
}
