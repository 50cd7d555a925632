using System.Net;

namespace SuperChargerMap.Sigtran.Capture;

/// <summary>Is shown an M3UA message as a capture would record it. The octets last only for the call.</summary>
public delegate void MessageTap(
    DateTimeOffset time, IPEndPoint from, IPEndPoint to, ushort stream, ReadOnlySpan<byte> m3ua);

public enum CapturedProtocol
{
    M3ua,

    /// <summary>A datagram that does not carry SCTP, such as GTP.</summary>
    Udp,
}

/// <param name="Frame">The number, as Wireshark shows it, of the packet that completed the message.</param>
/// <param name="From">With SCTP over UDP the port is SCTP's.</param>
/// <param name="Stream">The SCTP stream, or 0 over TCP and UDP.</param>
public sealed record CapturedMessage(
    int Frame,
    DateTimeOffset Time,
    IPEndPoint From,
    IPEndPoint To,
    CapturedProtocol Protocol,
    ushort Stream,
    ReadOnlyMemory<byte> Payload);

/// <summary>A file is not a capture, or not all of it can be read. The message names the file and the mend.</summary>
public sealed class CaptureException(string message, bool endsEarly = false) : Exception(message)
{
    /// <summary>
    /// The file stops within a packet, as it may while it is being written. All before that was read.
    /// </summary>
    public bool EndsEarly => endsEarly;
}
