using System.Net;
using System.Text.RegularExpressions;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance;

/// <summary>
/// How the target is configured, in the keys of our own nodes' files. It decides which cases can run, and never what
/// a case accepts.
/// </summary>
internal sealed partial record TargetDescription
{
    public IReadOnlyList<string>? Areas { get; init; }

    public IReadOnlyList<TargetNeighbour>? Neighbours { get; init; }

    public IReadOnlyList<TargetNetwork>? HomeNetworks { get; init; }

    public int? Capacity { get; init; }

    public IPEndPoint? Gtp { get; init; }

    public bool? MtRoamingRetry { get; init; }

    public bool? MtRoamingForwarding { get; init; }

    public static bool IsArea(string text) => AreaPattern().IsMatch(text);

    /// <summary>Fills what this description leaves out from another.</summary>
    public TargetDescription Or(TargetDescription other) => new()
    {
        Areas = Areas ?? other.Areas,
        Neighbours = Neighbours ?? other.Neighbours,
        HomeNetworks = HomeNetworks ?? other.HomeNetworks,
        Capacity = Capacity ?? other.Capacity,
        Gtp = Gtp ?? other.Gtp,
        MtRoamingRetry = MtRoamingRetry ?? other.MtRoamingRetry,
        MtRoamingForwarding = MtRoamingForwarding ?? other.MtRoamingForwarding,
    };

    [GeneratedRegex(@"\A[0-9]{3}-[0-9]{2,3}-[0-9]{1,5}(-[0-9]{1,3})?\z")]
    private static partial Regex AreaPattern();
}

internal sealed record TargetNeighbour
{
    public required IReadOnlyList<string> Areas { get; init; }

    public NodeNumber? Number { get; init; }

    public IPEndPoint? Gtp { get; init; }
}

internal sealed record TargetNetwork
{
    public required string Imsi { get; init; }

    public string? Title { get; init; }
}
