using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Gsup;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>The areas that a zone code of a regional subscription stands for at this node.</summary>
public sealed record Zone
{
    public required int Code { get; init; }

    public required IReadOnlyList<Area> Areas { get; init; }
}

/// <summary>Another node of the same kind, which can be asked about a mobile that comes from its areas.</summary>
public abstract record Neighbour
{
    public required IReadOnlyList<Area> Areas { get; init; }
}

/// <summary>The configuration that a VLR and an SGSN share.</summary>
public abstract class ServingOptions : GsupNodeOptions
{
    private const int HighestCamelPhase = 4;

    public required IReadOnlyList<HomeNetwork> HomeNetworks { get; init; }

    public required IReadOnlyList<Area> Areas { get; init; }

    /// <summary>The most records held, retained ones included (TS 23.116 clause 5.5).</summary>
    public int Capacity { get; init; } = 1_000_000;

    public bool Authenticate { get; init; }

    /// <summary>The silence after which a mobile's periodic update is overdue, and an SGSN stops paging it.</summary>
    public TimeSpan? PeriodicUpdate { get; init; }

    /// <summary>
    /// The silence after which a mobile is detached: by default four minutes more than the periodic one.
    /// </summary>
    public TimeSpan? ImplicitDetach { get; init; }

    /// <summary>How long a mobile stays detached before it is purged.</summary>
    public TimeSpan PurgeAfter { get; init; } = TimeSpan.FromHours(24);

    public TimeSpan PagingTimeout { get; init; } = TimeSpan.FromSeconds(5);

    public TimeSpan AuditPeriod { get; init; } = TimeSpan.FromHours(1);

    /// <summary>How often the retained data is written to <c>data</c>, if it has changed.</summary>
    public TimeSpan SavePeriod { get; init; } = TimeSpan.FromMinutes(5);

    public IReadOnlyList<int> CamelPhases { get; init; } = [1, 2, 3, 4];

    /// <summary>Teleservices that this node reports as unsupported.</summary>
    public IReadOnlyList<Teleservice> UnsupportedTeleservices { get; init; } = [];

    /// <summary>Without zones the node tells the HLR that it does not support regional subscriptions.</summary>
    public IReadOnlyList<Zone> Zones { get; init; } = [];

    public override void Validate(ConfigurationProblems problems)
    {
        base.Validate(problems);
        HomeNetwork.Validate(HomeNetworks, problems);
        if (Areas.Count == 0)
        {
            problems.Add("areas", "is empty: name at least one area that this node serves");
        }

        if (Capacity < 1)
        {
            problems.Add("capacity", "must be at least 1");
        }

        ValidateTimers(problems);
        if (CamelPhases.Any(phase => phase is < 1 or > HighestCamelPhase))
        {
            problems.Add("camel_phases", "may hold only 1, 2, 3 and 4");
        }

        foreach (var (index, zone) in Zones.Index())
        {
            if (zone.Areas.Except(Areas).Select(area => $"{area}").FirstOrDefault() is { } foreign)
            {
                problems.Add($"zones[{index}].areas", $"names {foreign}, which is not among this node's areas");
            }
        }
    }

    /// <summary>Checks that all areas are of the domain's kind, and that each has one owner.</summary>
    protected void ValidateAreas(Domain domain, IReadOnlyList<Neighbour> neighbours, ConfigurationProblems problems)
    {
        var owners = neighbours.Select((neighbour, index) => (Key: $"neighbours[{index}].areas", neighbour.Areas));
        var seen = new Dictionary<Area, string>();
        foreach (var (key, areas) in owners.Prepend(("areas", Areas)))
        {
            foreach (var area in areas)
            {
                if (area.Rac is null != (domain == Domain.Cs))
                {
                    var form = domain == Domain.Cs ? "a VLR's are MCC-MNC-LAC" : "an SGSN's are MCC-MNC-LAC-RAC";
                    problems.Add(key, $"names the area {area}, but {form}");
                }
                else if (!seen.TryAdd(area, key))
                {
                    problems.Add(key, $"names {area}, which {seen[area]} already has: give an area to one node");
                }
            }
        }
    }

    internal NodeAbilities Abilities() => new(CamelPhases.DefaultIfEmpty().Max());

    internal BitString CamelPhaseBits() => BitString.Of([.. CamelPhases.Select(phase => phase - 1)]);

    private void ValidateTimers(ConfigurationProblems problems)
    {
        (string Key, TimeSpan? Time)[] timers =
        [
            ("periodic_update", PeriodicUpdate), ("implicit_detach", ImplicitDetach), ("purge_after", PurgeAfter),
            ("paging_timeout", PagingTimeout), ("audit_period", AuditPeriod), ("save_period", SavePeriod),
        ];
        foreach (var (key, _) in timers.Where(timer => timer.Time <= TimeSpan.Zero))
        {
            problems.Add(key, "must be longer than 0s");
        }

        if (ImplicitDetach <= PeriodicUpdate)
        {
            problems.Add("implicit_detach", "must be longer than periodic_update, or punctual mobiles are detached");
        }
    }
}
