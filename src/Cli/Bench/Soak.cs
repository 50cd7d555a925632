using System.Diagnostics;
using SuperChargerMap.Cli.Bench.Servers;
using SuperChargerMap.Cli.Lab;

namespace SuperChargerMap.Cli.Bench;

/// <summary>The whole lab under a steady crowd. It passes if memory is flat at the end and no dialogue stays open.</summary>
internal sealed class Soak(string parent, TextWriter output, CancellationToken cancel)
{
    private const int Mobiles = 200;
    private const double Megabyte = 1024 * 1024;

    /// <summary>From the third quarter of the time to the last. Before that, heaps are still finding their size.</summary>
    private const double MostGrowth = 0.05;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>Leaves the nodes' logs and captures behind unless it passes.</summary>
    public async Task<int> RunAsync(TimeSpan length)
    {
        var folder = Path.Combine(parent, $"scmap-soak-{Path.GetRandomFileName()}");
        var population = new Population(file: null, Mobiles);
        bool passed;
        await using (var network = new LabNetwork(new LabPlan(LabTransport.Best(), population), folder, cancel))
        {
            await network.StartAsync(superCharger: true);
            await population.LoadAsync(network, cancel);
            output.WriteLine($"Soaking the lab in {folder} for {length}.");
            passed = Judge(network.Plan.Nodes, await WanderAsync(network, population, length));
        }

        if (passed)
        {
            Directory.Delete(folder, recursive: true);
        }

        return passed ? 0 : 1;
    }

    /// <returns>After each spell of the crowd, the metrics of every node.</returns>
    private async Task<List<Reading[]>> WanderAsync(LabNetwork network, Population population, TimeSpan length)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var pace = new PeriodicTimer(Period);
        var (crowd, elapsed) = (new Crowd(network, population.Crowd), Stopwatch.StartNew());
        List<Reading[]> readings = [];
        while ((elapsed.Elapsed < length || readings.Count < 4) && await pace.WaitForNextTickAsync(cancel))
        {
            await crowd.RunAsync(population.IsMadeUp, () => { }, cancel);
            var metrics = await Task.WhenAll(network.Plan.Nodes.Select(node => Metrics.ReadAsync(http, node.Admin)));
            readings.Add([.. metrics.Select(each => new Reading(each.Resident / Megabyte, each["scmap_dialogues_open"]))]);
        }

        output.WriteLine($"The crowd made {crowd.Summary}.");
        return readings;
    }

    private bool Judge(IReadOnlyList<LabNode> nodes, List<Reading[]> readings)
    {
        output.WriteLine("\n| Node | Resident MB in each quarter | Last growth | Open dialogues |\n|---|--:|--:|--:|");
        List<string> faults = [];
        foreach (var (index, node) in nodes.Index())
        {
            var quarters = readings.Index().GroupBy(each => 4 * each.Index / readings.Count)
                .Select(quarter => quarter.Average(each => each.Item[index].Megabytes)).ToList();
            var (growth, open) = ((quarters[3] / quarters[2]) - 1, readings[^1][index].OpenDialogues);
            output.WriteLine($"| {node.Name} | {string.Join(", ", quarters.Select(size => $"{size:n0}"))} | {growth:p1} | {open} |");
            if (!(growth <= MostGrowth) || open > 0)
            {
                faults.Add(node.Name);
            }
        }

        output.WriteLine(faults is []
            ? "\nPassed: memory is flat, and no dialogue is open."
            : $"\nFailed: memory grew by over {MostGrowth:p0}, or a dialogue is open, at {string.Join(", ", faults)}.");
        return faults is [];
    }

    private readonly record struct Reading(double Megabytes, double OpenDialogues);
}
