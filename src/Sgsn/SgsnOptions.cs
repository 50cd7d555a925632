using System.ComponentModel.DataAnnotations;
using System.Net;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Sgsn;

internal sealed record NeighbourSgsn : Neighbour
{
    public required IPEndPoint Gtp { get; init; }
}

/// <summary>The GGSN of an access point. The one of "*" serves those that have no entry.</summary>
internal sealed record AccessPoint
{
    public required string Apn { get; init; }

    public required IPEndPoint Gtp { get; init; }
}

internal sealed class SgsnOptions : ServingOptions
{
    /// <summary>Where GTP listens. Its address is also the GSN address that the HLR is given.</summary>
    public required IPEndPoint Gtp { get; init; }

    /// <summary>T3-RESPONSE. It is short, as a mobile's update waits for a dead neighbour.</summary>
    public TimeSpan GtpTimeout { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>N3-REQUESTS.</summary>
    [Range(1, 10)]
    public int GtpAttempts { get; init; } = 3;

    public IReadOnlyList<NeighbourSgsn> Neighbours { get; init; } = [];

    public IReadOnlyList<AccessPoint> Ggsns { get; init; } = [];

    public override void Validate(ConfigurationProblems problems)
    {
        base.Validate(problems);
        ValidateAreas(Domain.Ps, Neighbours, problems);
        if (GsnAddress.FaultOf(Gtp) is { } fault)
        {
            problems.Add("gtp", fault);
        }

        if (GtpTimeout <= TimeSpan.Zero || GtpTimeout > TimeSpan.FromMinutes(1))
        {
            problems.Add("gtp_timeout", "must be longer than 0s, and at most 1m");
        }

        foreach (var (index, neighbour) in Neighbours.Index())
        {
            ValidatePeer($"neighbours[{index}].gtp", neighbour.Gtp, problems);
        }

        foreach (var (index, entry) in Ggsns.Index())
        {
            ValidatePeer($"ggsns[{index}].gtp", entry.Gtp, problems);
            if (ApnName.FaultOf(entry.Apn) is { } wrong)
            {
                problems.Add($"ggsns[{index}].apn", $"is wrong: {wrong}");
            }
            else if (!ReferenceEquals(EntryOf(entry.Apn), entry))
            {
                problems.Add($"ggsns[{index}].apn", $"repeats \"{entry.Apn}\": keep one of the entries");
            }
        }
    }

    public IPEndPoint? GgsnOf(string apn) => (EntryOf(apn) ?? EntryOf(ApnName.Wildcard))?.Gtp;

    /// <summary>
    /// GTP names a GGSN by its address alone, so the port is the configured one or else the standard's.
    /// </summary>
    public IPEndPoint GgsnAt(IPAddress address) =>
        Ggsns.FirstOrDefault(entry => entry.Gtp.Address.Equals(address))?.Gtp ?? new(address, GtpOptions.Port);

    private AccessPoint? EntryOf(string apn) =>
        Ggsns.FirstOrDefault(entry => entry.Apn.Equals(apn, StringComparison.OrdinalIgnoreCase));

    private void ValidatePeer(string key, IPEndPoint peer, ConfigurationProblems problems)
    {
        if (peer.Equals(Gtp))
        {
            problems.Add(key, $"is {peer}, which is this node's own; give the other node's address");
        }
        else if (peer.AddressFamily != Gtp.AddressFamily)
        {
            problems.Add(key, $"is {peer}, which {Gtp} cannot reach; use IPv4 for both, or IPv6 for both");
        }
    }
}
