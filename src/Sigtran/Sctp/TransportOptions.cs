namespace SuperChargerMap.Sigtran.Sctp;

public enum TransportKind
{
    /// <summary>SCTP over IP: the kernel's, or libusrsctp where the kernel has none.</summary>
    Sctp,

    /// <summary>SCTP over UDP (RFC 6951), which needs no privilege.</summary>
    SctpUdp,

    Tcp,
}

public sealed record TransportOptions
{
    public TransportKind Kind { get; init; }

    /// <summary>The addresses to connect from. Port 0 takes any free port.</summary>
    public TransportAddress? Local { get; init; }

    /// <summary>The local UDP port of SCTP over UDP. By default it is the local SCTP port.</summary>
    public int? UdpPort { get; init; }

    /// <summary>The UDP port to connect to. By default it is the peer's SCTP port; the registered one is 9899.</summary>
    public int? RemoteUdpPort { get; init; }

    /// <summary>The associations that one listener holds at a time. Further ones are closed at once.</summary>
    public int MaxConnections { get; init; } = 64;

    public SctpOptions Sctp { get; init; } = new();

    /// <summary>What is wrong with these options, in the words of a configuration file, or null.</summary>
    public string? FindFault() => this switch
    {
        { UdpPort: not null } or { RemoteUdpPort: not null } when Kind != TransportKind.SctpUdp =>
            "udp_port and remote_udp_port belong to transport sctp-udp",
        { UdpPort: < 1 or > ushort.MaxValue } or { RemoteUdpPort: < 1 or > ushort.MaxValue } =>
            "udp_port and remote_udp_port must be from 1 to 65535",
        { MaxConnections: < 1 } => "max_connections must be at least 1",
        _ => Sctp.FindFault(),
    };
}

/// <summary>
/// The protocol parameters of RFC 9260 section 16. Its own defaults suit the Internet and take minutes to notice a
/// dead peer; these take about ten seconds, and leave a lost path within a second or two.
/// </summary>
public sealed record SctpOptions
{
    private const int MaxCount = 1024;
    private static readonly TimeSpan ShortestTimer = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan LongestTimer = TimeSpan.FromMinutes(1);

    /// <summary>The streams offered in each direction: one for management and one for each SLS.</summary>
    public int Streams { get; init; } = 17;

    /// <summary>HB.interval, and the keep-alive interval of TCP.</summary>
    public TimeSpan Heartbeat { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>RTO.Min and RTO.Initial. Keep it above the peer's SACK delay, which is commonly 200 ms.</summary>
    public TimeSpan RtoMin { get; init; } = TimeSpan.FromMilliseconds(300);

    public TimeSpan RtoMax { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Path.Max.Retrans.</summary>
    public int PathRetransmissions { get; init; } = 3;

    /// <summary>Association.Max.Retrans and Max.Init.Retransmits, and the keep-alive probes of TCP.</summary>
    public int Retransmissions { get; init; } = 5;

    internal string? FindFault() => this switch
    {
        { Streams: < 2 or > MaxCount } => $"sctp.streams must be from 2 to {MaxCount}",
        _ when PathRetransmissions < 1 || PathRetransmissions > Retransmissions || Retransmissions > MaxCount =>
            $"sctp.path_retransmissions must be at least 1, and sctp.retransmissions from that to {MaxCount}",
        _ when Heartbeat < ShortestTimer || Heartbeat > LongestTimer => "sctp.heartbeat must be from 10ms to 60s",
        _ when RtoMin < ShortestTimer || RtoMin > RtoMax || RtoMax > LongestTimer =>
            "sctp.rto_min must be at least 10ms, and sctp.rto_max from that to 60s",
        _ => null,
    };
}
