using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.Node.Screening;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Node;

/// <summary>Another operator's network, and what it may ask of this node.</summary>
public sealed record ForeignNetwork
{
    /// <summary>The prefixes of its calling titles and node numbers.</summary>
    public required IReadOnlyList<string> Titles { get; init; }

    /// <summary>The prefixes of the IMSIs whose home it is.</summary>
    public IReadOnlyList<string> Imsis { get; init; } = [];

    public required IReadOnlyList<string> Operations { get; init; }
}

/// <summary>The <c>screening</c> key.</summary>
public sealed record ScreeningOptions
{
    /// <summary>The links that face other networks.</summary>
    public required IReadOnlyList<string> Links { get; init; }

    public bool LogOnly { get; init; }

    public IReadOnlyList<ForeignNetwork> Networks { get; init; } = [];

    public void ApplyTo(MapStack map, EventLoop loop, ILoggerFactory logs) =>
        map.Screen = new MapScreening(this, loop, logs).Admits;

    internal void Validate(IReadOnlyList<LinkOptions> links, ConfigurationProblems problems)
    {
        var names = links.Select(link => link.Name).ToList();
        foreach (var unknown in Links.Except(names))
        {
            problems.Add("screening.links", $"names link \"{unknown}\", but the links are: {string.Join(", ", names)}");
        }

        var operations = MapCodec.Operations.All.Select(operation => operation.Name).ToList();
        foreach (var (index, network) in Networks.Index())
        {
            var key = $"screening.networks[{index}]";
            if (!network.Titles.Concat(network.Imsis).All(prefix => prefix.All(char.IsAsciiDigit)))
            {
                problems.Add(key, "may have only digits in its titles and imsis");
            }

            foreach (var unknown in network.Operations.Except(operations))
            {
                var mend = Spelling.Advice(unknown, operations);
                problems.Add($"{key}.operations", $"names \"{unknown}\", which is no MAP operation; {mend}");
            }
        }
    }
}
