namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>The limits and timers of an <see cref="SccpLayer"/>.</summary>
public sealed record SccpOptions
{
    /// <summary>
    /// The longest SCCP message that is sent. The default is what a narrowband MTP link anywhere on the way can carry:
    /// 272 octets less the routing label.
    /// </summary>
    public int MaxMessageSize { get; init; } = 268;

    /// <summary>The messages that may be in reassembly at once. One more is returned to its sender.</summary>
    public int MaxReassemblies { get; init; } = 1000;

    /// <summary>T(reassembly): the time from the first segment of a message to its last.</summary>
    public TimeSpan ReassemblyTimeout { get; init; } = TimeSpan.FromSeconds(10);
}
