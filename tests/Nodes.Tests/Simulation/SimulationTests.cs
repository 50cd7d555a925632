using System.Globalization;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>
/// The production procedures under loss, delay, reordering, crashes, restores, eviction and racing changes.
/// <c>SCMAP_SEED=N</c> replays one seed and prints its messages; <c>SCMAP_SEEDS=N</c> runs that many.
/// </summary>
public class SimulationTests
{
    [Test]
    public void The_promise_holds_and_the_network_converges_for_every_seed()
    {
        var replay = Setting("SCMAP_SEED");
        var seeds = replay is { } one ? [one] : Enumerable.Range(1, Setting("SCMAP_SEEDS") ?? 1000).ToList();
        var (faults, arrivals) = (new List<string>(), 0);
        foreach (var seed in seeds.TakeWhile(_ => faults.Count < 5))
        {
            var (world, network) = Run(seed);
            arrivals += world.Referee.Arrivals;
            faults.AddRange(world.Referee.Faults.Take(1).Select(fault => $"SCMAP_SEED={seed}: {fault}"));
            if (replay is not null)
            {
                TestContext.Out.WriteLine(string.Join('\n', Trace(network)));
            }
        }

        Assert.That(faults, Is.Empty, string.Join('\n', faults));
        Assert.That(arrivals, Is.GreaterThan(seeds.Count * 10), "The mobiles hardly moved, so little was checked.");
    }

    [Test]
    public void A_seed_always_gives_the_same_run()
    {
        var (first, again, other) = (Trace(Run(7).Network), Trace(Run(7).Network), Trace(Run(8).Network));

        Assert.That(first, Is.EqualTo(again).And.Not.EqualTo(other));
    }

    private static (World World, TestNetwork Network) Run(int seed)
    {
        World? world = null;
        try
        {
            var network = TestNetwork.Run(network => (world = new World(network)).RunAsync(), seed);
            return (world!, network);
        }
        catch (Exception fault)
        {
            throw new InvalidOperationException($"SCMAP_SEED={seed}: {fault.Message}", fault);
        }
    }

    private static List<string> Trace(TestNetwork network) => [.. network.Wire.TakeSteps().Select(step =>
        $"{step.Time:mm:ss.fff} {step.From.PointCode}>{step.To.PointCode} {step.Imsi} "
        + $"#{step.Dialogue.Number} {step.Kind} "
        + string.Join(", ", step.Components.Select(component => $"{component.Name} {component.Note}")))];

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : null;
}
