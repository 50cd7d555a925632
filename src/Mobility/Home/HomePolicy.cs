namespace SuperChargerMap.Mobility.Home;

/// <summary>The choices of a home side's operator.</summary>
public sealed record HomePolicy
{
    public required bool SuperCharger { get; init; }

    /// <summary>MT Roaming Retry (TS 23.018 clause 5.2.1).</summary>
    public bool MtRoamingRetry { get; init; }

    /// <summary>MT Roaming Forwarding (TS 23.018 clause 5.2.3).</summary>
    public bool MtRoamingForwarding { get; init; }

    /// <summary>Both of those start from the cancel, so none may be saved (TS 23.116 clause 5.2.3.0).</summary>
    public bool AlwaysCancelsVlr => MtRoamingRetry || MtRoamingForwarding;

    /// <summary>The prefixes of the home network's node numbers.</summary>
    public IReadOnlyList<string> HomeNodes { get; init; } = [];

    /// <summary>A node that speaks GSUP has no number, and counts as part of the home network.</summary>
    public bool IsAbroad(ServingNode node) => node.Number is { } number && !HomeNodes.Any(number.StartsWith);
}
