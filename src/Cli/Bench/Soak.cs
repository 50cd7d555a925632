using System.Diagnostics;
using SuperChargerMap.Cli.Bench.Servers;
using SuperChargerMap.Cli.Lab;

namespace SuperChargerMap.Cli.Bench;

/// <summary>The whole lab under steady load. It passes if memory ends flat and no dialogue stays open.</summary>
internal sealed class Soak(string parent, TextWriter output, CancellationToken cancel)
{
    private const int Mobiles = 200;
    private const int Quarters = 4;
    private const double ChanceOfChange = 0.05;
    private const double Megabyte = 1024 * 1024;

    /// <summary>From the third quarter of the time to the last. Before that, heaps are finding their size.</summary>
    private const double MostGrowth = 0.05;

    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    /// <summary>Leaves the nodes' logs and captures behind unless it passes.</summary>
    public async Task<int> RunAsync(TimeSpan length)
    {
        var folder = Path.Combine(parent, $"scmap-soak-{Path.GetRandomFileName()}");
        var plan = new LabPlan(LabTransport.Best(), new Population(file: null, Mobiles));
        List<double[]> readings;
        await using (var network = new LabNetwork(plan, folder, cancel))
        {
            await network.StartAsync(superCharger: true);
            await plan.Population.LoadAsync(network, cancel);
            output.WriteLine($"Soaking the lab in {folder} for {length}.");
            readings = await WanderAsync(network, length);

            // This fails, and names the node, if a dialogue stays open.
            await network.SettleAsync();
        }

        if (GrowingNodes(plan.Nodes, readings) is [_, ..] growing)
        {
            output.WriteLine($"\nFailed: memory grew by over {MostGrowth:p0} at {string.Join(", ", growing)}.");
            return 1;
        }

        output.WriteLine("\nPassed: memory is flat, and no dialogue is open.");
        Directory.Delete(folder, recursive: true);
        return 0;
    }

    /// <summary>A mobile moves to the other VLR and to the other SGSN, and now and then its data changes.</summary>
    private static async Task TurnAsync(LabNetwork network, LabMobile circuit, LabMobile packet)
    {
        var plan = network.Plan;
        await circuit.MoveToAsync(circuit.Node == plan.VlrA ? plan.VlrB : plan.VlrA);
        await packet.MoveToAsync(packet.Node == plan.SgsnA ? plan.SgsnB : plan.SgsnA);
        if (Random.Shared.NextDouble() < ChanceOfChange)
        {
            string[] teleservices = ["telephony", Random.Shared.Next(2) == 0 ? "sms-mt" : "sms-mo"];
            var route = $"/v1/subscribers/{circuit.Imsi}";
            await network.SendAsync(plan.Hlr, HttpMethod.Patch, route, new { teleservices });
        }
    }

    /// <returns>After each round, the resident megabytes of every node.</returns>
    private async Task<List<double[]>> WanderAsync(LabNetwork network, TimeSpan length)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var pace = new PeriodicTimer(Period);
        var together = new ParallelOptions { MaxDegreeOfParallelism = 16, CancellationToken = cancel };
        var mobiles = network.Plan.Population.Crowd
            .Select(imsi => (Circuit: new LabMobile(network, imsi), Packet: new LabMobile(network, imsi)))
            .ToList();
        List<double[]> readings = [];
        var elapsed = Stopwatch.StartNew();
        while ((elapsed.Elapsed < length || readings.Count < Quarters) && await pace.WaitForNextTickAsync(cancel))
        {
            await Parallel.ForEachAsync(
                mobiles, together, async (mobile, _) => await TurnAsync(network, mobile.Circuit, mobile.Packet));
            var metrics = await Task.WhenAll(network.Plan.Nodes.Select(node => Metrics.ReadAsync(http, node.Admin)));
            readings.Add([.. metrics.Select(each => each.Resident / Megabyte)]);
        }

        output.WriteLine($"{2 * mobiles.Count * readings.Count:n0} location updates were accepted.");
        return readings;
    }

    private List<string> GrowingNodes(IReadOnlyList<LabNode> nodes, List<double[]> readings)
    {
        output.WriteLine("\n| Node | Resident MB in each quarter | Last growth |\n|---|--:|--:|");
        List<string> growing = [];
        foreach (var (index, node) in nodes.Index())
        {
            var sizes = readings.Index()
                .GroupBy(reading => Quarters * reading.Index / readings.Count)
                .Select(quarter => quarter.Average(reading => reading.Item[index]))
                .ToList();
            var growth = (sizes[^1] / sizes[^2]) - 1;
            var course = string.Join(", ", sizes.Select(size => $"{size:n0}"));
            output.WriteLine($"| {node.Name} | {course} | {growth:p1} |");
            if (growth is > MostGrowth or double.NaN)
            {
                growing.Add(node.Name);
            }
        }

        return growing;
    }
}
