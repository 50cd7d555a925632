namespace SuperChargerMap.Gtp;

/// <summary>The timers and limits of a GTP endpoint (TS 29.060 7.6 and clause 14).</summary>
public sealed record GtpOptions
{
    /// <summary>The port to which requests are sent.</summary>
    public const int Port = 2123;

    /// <summary>T3-RESPONSE: how long a message waits for its answer before it is sent again.</summary>
    public TimeSpan T3 { get; init; } = TimeSpan.FromSeconds(3);

    /// <summary>N3-REQUESTS: how often a message is sent in all.</summary>
    public int N3 { get; init; } = 5;

    /// <summary>Reported in Echo Response. A change tells peers that this node has lost its contexts.</summary>
    public byte RestartCounter { get; init; }

    /// <summary>The messages that await an answer, and also the requests being served. Any more are refused.</summary>
    public int MaxPending { get; init; } = 16384;

    /// <summary>The answers that are kept for repeated requests. When there are more, the oldest goes.</summary>
    public int MaxRemembered { get; init; } = 65536;
}

/// <summary>A message got no answer: the peer is silent or has another version, or too many were waiting.</summary>
public sealed class GtpException(string message) : Exception(message);
