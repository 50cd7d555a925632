using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Cli.Lab;

/// <summary>Picks the lab's transport.</summary>
internal static class LabTransport
{
    /// <summary>SCTP straight on IP where this user can have it, else SCTP in UDP, which needs no privilege.</summary>
    public static string Best() => FaultOf(TransportKind.Sctp) is null ? "sctp"
        : FaultOf(TransportKind.SctpUdp) is { } fault ? throw new CommandException($"{fault}; or add --transport tcp")
        : "sctp-udp";

    private static string? FaultOf(TransportKind kind)
    {
        try
        {
            Transport.Create(
                new TransportOptions { Kind = kind }, new SimulatedEventLoop(), NullLoggerFactory.Instance);
            return null;
        }
        catch (TransportException fault)
        {
            return fault.Message;
        }
    }
}
