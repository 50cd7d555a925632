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

    /// <summary>
    /// The UDP port to connect to. By default it is the peer's SCTP port; the registered one is 9899.
    /// </summary>
    public int? RemoteUdpPort { get; init; }

    /// <summary>The associations that one listener holds at a time. Further ones are closed at once.</summary>
    public int MaxConnections { get; init; } = 64;

    public SctpOptions Sctp { get; init; } = new();

    /// <summary>Each fault, as the key of a link such as <c>.udp_port</c> and a message.</summary>
    internal IEnumerable<(string Key, string Message)> Faults()
    {
        const int MaxCount = 1024;
        const string OnlyUdp = "is for SCTP over UDP: remove it, or write transport: sctp-udp";
        const string NotAPort = "is not a port: write a number from 1 to 65535";
        const string NotATimer = "is out of range: write a time from 10ms to 60s";
        const string NotACount = "is out of range: write a number from 1 to 1024";
        var udp = Kind == TransportKind.SctpUdp;
        (bool Broken, string Key, string Message)[] rules =
        [
            (!udp && UdpPort is not null, ".udp_port", OnlyUdp),
            (!udp && RemoteUdpPort is not null, ".remote_udp_port", OnlyUdp),
            (UdpPort is < 1 or > ushort.MaxValue, ".udp_port", NotAPort),
            (RemoteUdpPort is < 1 or > ushort.MaxValue, ".remote_udp_port", NotAPort),
            (MaxConnections < 1, ".max_connections", "admits no peer: write 1 or more"),
            (Sctp.Streams < 2, ".sctp.streams", "leaves none for DATA, which may not use stream 0: write 2 or more"),
            (Sctp.Streams > MaxCount, ".sctp.streams", $"is too many: write at most {MaxCount}"),
            (!IsTimer(Sctp.Heartbeat), ".sctp.heartbeat", NotATimer),
            (!IsTimer(Sctp.RtoMin), ".sctp.rto_min", NotATimer),
            (!IsTimer(Sctp.RtoMax), ".sctp.rto_max", NotATimer),
            (Sctp.RtoMax < Sctp.RtoMin, ".sctp.rto_max", "is below rto_min: raise it, or lower rto_min"),
            (Sctp.PathRetransmissions is < 1 or > MaxCount, ".sctp.path_retransmissions", NotACount),
            (Sctp.Retransmissions is < 1 or > MaxCount, ".sctp.retransmissions", NotACount),
        ];
        return rules.Where(rule => rule.Broken).Select(rule => (rule.Key, rule.Message));

        static bool IsTimer(TimeSpan time) => time.TotalMilliseconds is >= 10 and <= 60_000;
    }
}

/// <summary>
/// The protocol parameters of RFC 9260 section 16. Its own defaults suit the Internet and take minutes to notice a
/// dead peer; these take about ten seconds, and leave a lost path within a second or two.
/// </summary>
public sealed record SctpOptions
{
    /// <summary>The streams offered in each direction: one for management and one for each SLS.</summary>
    public int Streams { get; init; } = 17;

    /// <summary>HB.interval, and the keep-alive interval of TCP.</summary>
    public TimeSpan Heartbeat { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>RTO.Min and RTO.Initial. Keep it above the peer's SACK delay, which is commonly 200 ms.</summary>
    public TimeSpan RtoMin { get; init; } = TimeSpan.FromMilliseconds(300);

    public TimeSpan RtoMax { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>Path.Max.Retrans.</summary>
    public int PathRetransmissions { get; init; } = 3;

    /// <summary>Association.Max.Retrans for each path, Max.Init.Retransmits, and TCP's keep-alive probes.</summary>
    public int Retransmissions { get; init; } = 5;
}
