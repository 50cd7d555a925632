using System.Net.Sockets;
using System.Runtime.ExceptionServices;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>What the listeners and associations of one transport share.</summary>
internal sealed record TransportContext(TransportOptions Options, EventLoop Loop, ILogger Log)
{
    public BadInputLog BadInput { get; } = new(Loop, Log, "transport");

    /// <summary>Hands a fault of the layer above to the loop to report, so that it does not stop the reading.</summary>
    public void Report(Exception fault) => Loop.Post(ExceptionDispatchInfo.Capture(fault).Throw);

    /// <summary>
    /// The addresses to connect from: those of the options, or else the one that routing picks for each address of the
    /// peer. Bound to the wildcard, SCTP would offer the peer every address of the machine, reachable or not.
    /// </summary>
    public TransportAddress LocalFor(TransportAddress peer)
    {
        if (Options.Local is { } local)
        {
            return local.Primary.AddressFamily == peer.Primary.AddressFamily
                ? local
                : throw new TransportException($"cannot connect from {local} to {peer}; use IPv4 or IPv6 for both");
        }

        var sources = peer.Hosts.Select(SocketAddresses.SourceFor).Distinct().ToArray();
        var routed = sources.Where(source => !SocketAddresses.IsWildcard(source)).ToArray();
        return routed.Length > 0
            ? new TransportAddress(routed, Port: 0)
            : throw new SocketException((int)SocketError.NetworkUnreachable);
    }
}
