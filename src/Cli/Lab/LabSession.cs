using Spectre.Console;

namespace SuperChargerMap.Cli.Lab;

/// <summary>Runs the same tour in a Super-Charged network and in a conventional one, and compares them.</summary>
internal sealed class LabSession(IAnsiConsole console, string folder, string transport, Population population, CancellationToken cancel)
{
    private readonly LabReport report = new(console);

    public async Task RunAsync(bool stay)
    {
        Directory.CreateDirectory(folder);
        using var claim = ClaimFolder();
        var (capture, plainCapture) = (Path.Combine(folder, "lab.pcap"), Path.Combine(folder, "lab-conventional.pcap"));

        var nodesFolder = Path.Combine(folder, "super-charged");
        await using var network = new LabNetwork(new LabPlan(transport, population.ImsiPrefixes), nodesFolder, cancel);
        await network.StartAsync(superCharger: true);
        console.WriteLine($"{string.Join(", ", network.Plan.Nodes.Select(node => node.Name))} are up on {await network.TransportAsync()}.");
        var superCharged = await TourAsync(network, capture);
        report.DrawLadder(superCharged);

        console.WriteLine();
        console.WriteLine("The same again without Super-Charger.");
        report.DrawComparison(superCharged, await TourConventionalAsync(plainCapture));
        console.WriteLine($"Counted in {capture} and {plainCapture}, which Wireshark opens.");

        if (stay)
        {
            report.DrawAddresses(network.Plan, transport, nodesFolder);
            await StayAsync(network, capture);
        }
    }

    private async Task<LabRun> TourConventionalAsync(string capture)
    {
        var plan = new LabPlan(transport, population.ImsiPrefixes);
        await using var network = new LabNetwork(plan, Path.Combine(folder, "conventional"), cancel);
        await network.StartAsync(superCharger: false);
        return await TourAsync(network, capture);
    }

    private async Task<LabRun> TourAsync(LabNetwork network, string capture)
    {
        var log = new StageLog(network);
        await population.LoadAsync(network, cancel);
        await new CircuitTour(network, log, new LabMobile(network, population.Tourist)).RunAsync();
        if (population.Crowd.Count > 0)
        {
            await log.PlayAsync($"Crowd of {population.Crowd.Count}", story: null, () => WanderAsync(network));
        }

        await network.WriteCaptureAsync(capture);
        return LabRun.Read(network.Plan, log.Stages, capture);
    }

    private async Task WanderAsync(LabNetwork network)
    {
        var crowd = new Crowd(network, population.Crowd);
        await console.Progress().AutoClear(true).StartAsync(progress =>
        {
            var bar = progress.AddTask("The crowd moves", maxValue: (double)population.Crowd.Count * Crowd.Rounds);
            return crowd.RunAsync(population.IsMadeUp, () => bar.Increment(1), cancel);
        });
        console.WriteLine($"The crowd made {crowd.Summary}.");
    }

    private async Task StayAsync(LabNetwork network, string capture)
    {
        try
        {
            await network.WatchAsync();
        }
        catch (OperationCanceledException) when (cancel.IsCancellationRequested)
        {
            await network.WriteCaptureAsync(capture);
        }
    }

    private FileStream ClaimFolder()
    {
        try
        {
            return new FileStream(Path.Combine(folder, ".lab"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException fault)
        {
            throw new CommandException($"another lab is using {folder}; stop it, or give this one its own --out", fault);
        }
    }
}
