namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>The MTP-TRANSFER primitive for SCCP: a routing label and one SCCP message.</summary>
/// <param name="Sls">The signalling link selection. Messages that share it stay in order.</param>
public readonly record struct MtpMessage(PointCode Origin, PointCode Destination, byte Sls, ReadOnlyMemory<byte> Data)
{
    /// <summary>
    /// Which of a link's associations brought the message. An answer that repeats the number goes back on that
    /// association while it is active. Zero leaves the choice to the link.
    /// </summary>
    public int Association { get; init; }
}
