using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>How the ASPs of an application server share its traffic (RFC 4666 3.7.1).</summary>
public enum TrafficMode : uint
{
    Override = 1,
    LoadShare = 2,
    Broadcast = 3,
}

/// <summary>The network to which a point code belongs (Q.704 14.2.2).</summary>
public enum NetworkIndicator : byte
{
    International = 0,
    InternationalSpare = 1,
    National = 2,
    NationalSpare = 3,
}

/// <summary>An entry of <c>links</c>: one M3UA link that connects to its peer or listens for peers.</summary>
public sealed record LinkOptions
{
    public required string Name { get; init; }

    public TransportKind Transport { get; init; }

    public TransportAddress? Listen { get; init; }

    public TransportAddress? Connect { get; init; }

    /// <summary>The addresses to connect from.</summary>
    public TransportAddress? Local { get; init; }

    /// <summary>The peer's point code, which is the destination of the routes that name none.</summary>
    public PointCode? PointCode { get; init; }

    /// <summary>The context to activate. A listening link without one accepts any.</summary>
    public uint? RoutingContext { get; init; }

    /// <summary>Whether a connecting link gets its routing context by registering its point code.</summary>
    public bool Register { get; init; }

    /// <summary>The mode to ask for. A listening link without one accepts any.</summary>
    public TrafficMode? TrafficMode { get; init; }

    /// <summary>Without one, the link accepts any and repeats the one it last received.</summary>
    public uint? NetworkAppearance { get; init; }

    /// <summary>Without one, the link repeats the one it last received, and begins as international.</summary>
    public NetworkIndicator? NetworkIndicator { get; init; }

    /// <summary>The ASP Identifier of a connecting link, for an STP that asks for one.</summary>
    public uint? AspId { get; init; }

    /// <summary>T(beat). Without it no BEAT is sent, and the transport alone watches the peer.</summary>
    public TimeSpan? Heartbeat { get; init; }

    /// <summary>T(ack): the time after which an unanswered request is sent again.</summary>
    public TimeSpan AckTimeout { get; init; } = TimeSpan.FromSeconds(2);

    /// <inheritdoc cref="TransportOptions.UdpPort"/>
    public int? UdpPort { get; init; }

    /// <inheritdoc cref="TransportOptions.RemoteUdpPort"/>
    public int? RemoteUdpPort { get; init; }

    /// <inheritdoc cref="TransportOptions.MaxConnections"/>
    public int MaxConnections { get; init; } = new TransportOptions().MaxConnections;

    public SctpOptions Sctp { get; init; } = new();

    internal TransportOptions TransportOptions => new()
    {
        Kind = Transport,
        Local = Local,
        UdpPort = UdpPort,
        RemoteUdpPort = RemoteUdpPort,
        MaxConnections = MaxConnections,
        Sctp = Sctp,
    };

    /// <summary>Reports each fault of a list of links, as a key such as <c>links[0].listen</c> and a message.</summary>
    public static void Validate(IReadOnlyList<LinkOptions> links, Action<string, string> report)
    {
        var names = new HashSet<string>();
        foreach (var (index, link) in links.Index())
        {
            if (!names.Add(link.Name))
            {
                report($"links[{index}].name", $"an earlier link is called \"{link.Name}\" too: rename one of them");
            }

            foreach (var (key, message) in link.Faults())
            {
                report($"links[{index}]{key}", message);
            }
        }
    }

    internal bool AcceptsAppearance(M3uaMessage message) =>
        message.Find(M3uaTag.NetworkAppearance)?.Number is not { } asked || (NetworkAppearance ?? asked) == asked;

    internal bool AcceptsTrafficMode(M3uaMessage message) =>
        (TrafficMode?)message.Find(M3uaTag.TrafficModeType)?.Number is not { } asked
        || (Enum.IsDefined(asked) && (TrafficMode ?? asked) == asked);

    internal IEnumerable<(string Key, string Message)> Faults()
    {
        const string OnlyConnecting = "is for a link that connects: remove it, or change listen to connect";
        const string NotPositive = "is not above zero: write a time such as 2s";
        (bool Broken, string Key, string Message)[] rules =
        [
            (string.IsNullOrWhiteSpace(Name), ".name", "is empty: give the link a name for routes to use"),
            ((Listen is null) == (Connect is null), "", "needs exactly one of listen and connect, as HOST:PORT"),
            (Connect?.Port == 0, ".connect", "has port 0: write the port on which the peer listens"),
            (Listen is not null && Local is not null, ".local", OnlyConnecting),
            (Listen is not null && Register, ".register", OnlyConnecting),
            (Listen is not null && AspId is not null, ".asp_id", OnlyConnecting),
            (Listen is not null && RemoteUdpPort is not null, ".remote_udp_port", OnlyConnecting),
            (Heartbeat <= TimeSpan.Zero, ".heartbeat", NotPositive),
            (AckTimeout <= TimeSpan.Zero, ".ack_timeout", NotPositive),
        ];
        return rules.Where(rule => rule.Broken).Select(rule => (rule.Key, rule.Message))
            .Concat(TransportOptions.Faults());
    }
}
