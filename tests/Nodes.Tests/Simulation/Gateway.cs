using SuperChargerMap.Glr;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>A GLR through all its restarts.</summary>
/// <param name="hasBorder">
/// Whether some nodes are not behind it. Then the HLR's cancel may be lost, and only a Super-Charged node tells the GLR
/// that a mobile has been elsewhere; docs/glr.md has that limit.
/// </param>
internal sealed class Gateway(TestNetwork network, Referee referee, bool hasBorder)
{
    private readonly bool superCharger = network.Random.Next(4) > 0;
    private readonly MemoryDisk? disk = network.Random.Next(3) > 0 ? new MemoryDisk(network.Loop) : null;

    public bool HasBorder => hasBorder;

    public GlrRole Glr { get; private set; } = null!;

    public async Task StartAsync()
    {
        var behind = Enumerable.Range(1, 3).Skip(hasBorder ? 1 : 0).ToList();
        var settings = $"""
            super_charger: {superCharger}
            confirm_unknown_origin: {hasBorder}
            vlrs: [{string.Join(", ", behind.Select(index => TestNetwork.NumberOf(TestVlr.CodeOf(index))))}]
            sgsns: [{string.Join(", ", behind.Select(index => TestNetwork.NumberOf(TestSgsn.CodeOf(index))))}]
            """;
        Glr = await network.StartGlrAsync(settings, disk);
        referee.Watch(Glr.Cache.Home);
    }

    /// <summary>Its resets have no answer, so nothing is lost while they travel.</summary>
    public async Task RestartAsync()
    {
        network.Links.Loss = 0;
        network.Links.Detach(new PointCode(TestGlr.Code));
        disk?.Open();
        await network.Loop.Delay(World.LongestDelay * 2);
        await StartAsync();
        await network.Loop.Delay(World.LongestDelay * 2);
    }
}
