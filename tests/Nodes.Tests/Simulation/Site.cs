using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>A VLR or an SGSN through all its restarts. Its settings are drawn from the seed.</summary>
/// <param name="gateway">The GLR that it takes for its HLR, if any.</param>
internal sealed class Site(TestNetwork network, Referee referee, Domain domain, int index, Gateway? gateway)
{
    private readonly bool superCharger = network.Random.Next(4) > 0 || gateway is { HasBorder: true };
    private readonly bool authenticates = network.Random.Next(3) == 0;
    private readonly int capacity = network.Random.Next(3) == 0 ? 2 : 100;
    private readonly MemoryDisk? disk = network.Random.Next(3) > 0 ? new MemoryDisk(network.Loop) : null;
    private TaskCompletionSource crash = new();

    public Domain Domain => domain;

    public Gateway? Gateway => gateway;

    public ServingSide Side { get; private set; } = null!;

    public NodeNumber Number => Side.Context.Number;

    public NodeAbilities Abilities { get; private set; } = NodeAbilities.All;

    /// <summary>Completes when the process that runs now has crashed.</summary>
    public Task Crashed => crash.Task;

    public async Task StartAsync()
    {
        var settings = $$"""
            super_charger: {{superCharger}}
            authenticate: {{authenticates}}
            capacity: {{capacity}}
            camel_phases: [{{string.Join(", ", Enumerable.Range(1, Abilities.CamelPhase))}}]
            save_period: 20s
            """;
        var home = gateway is null ? TestNetwork.HlrCode : TestGlr.Code;
        Side = domain == Domain.Cs
            ? (await network.StartVlrAsync(index, settings, home, disk)).Serving
            : (await network.StartSgsnAsync(index, settings, home, disk)).Serving;
        crash = new TaskCompletionSource();
        referee.Watch(this);
    }

    /// <summary>Crashes the node, and now and then brings it back with other CAMEL phases.</summary>
    public async Task RestartAsync()
    {
        network.Links.Detach(Side.Options.PointCode);
        disk?.Open();
        crash.SetResult();
        await network.Loop.Delay(World.LongestDelay * 2);
        Abilities = network.Random.Next(2) == 0 ? new NodeAbilities(6 - Abilities.CamelPhase) : Abilities;
        await StartAsync();
    }

    public override string ToString() => $"{(domain == Domain.Cs ? "vlr" : "sgsn")}{index}";
}
