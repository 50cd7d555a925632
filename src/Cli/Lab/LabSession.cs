using Spectre.Console;

namespace SuperChargerMap.Cli.Lab;

/// <summary>Runs the same tour in a Super-Charged network and in a conventional one, and compares them.</summary>
internal sealed class LabSession(
    IAnsiConsole console, string folder, string transport, Population population, CancellationToken cancel)
{
    private readonly LabReport report = new(console);

    public async Task RunAsync(bool stay)
    {
        Directory.CreateDirectory(folder);
        using var claim = ClaimFolder();
        var (capture, plainCapture) = (Path.Combine(folder, "lab.pcap"), Path.Combine(folder, "lab-conventional.pcap"));

        var nodesFolder = Path.Combine(folder, "super-charged");
        await using var network = new LabNetwork(new LabPlan(transport, population), nodesFolder, cancel);
        await network.StartAsync(superCharger: true);
        var names = string.Join(", ", network.Plan.Nodes.Select(node => node.Name));
        console.WriteLine($"{names} are up on {await network.TransportAsync()}.");
        if (!population.AllHaveKeys)
        {
            console.WriteLine("They do not authenticate, because a subscriber of the file has no keys.");
        }

        var superCharged = await TourAsync(network, capture, withServices: true);
        report.DrawLadder(superCharged);

        console.WriteLine();
        console.WriteLine("The same moves again without Super-Charger.");
        var conventional = await TourConventionalAsync(plainCapture);
        report.DrawComparison(superCharged, conventional);
        RoamingReport.Draw(console, superCharged, conventional);
        console.WriteLine($"Counted in {capture} and {plainCapture}, which Wireshark opens.");
        new HtmlReport(superCharged, conventional).Write(folder);
        console.WriteLine($"The ladders and the savings are drawn in {Path.Combine(folder, HtmlReport.FileName)}.");

        if (stay)
        {
            await HandOverAsync(network);
            report.DrawAddresses(network.Plan, transport, nodesFolder);
            report.DrawCommands(network.Plan, network.PeerFile, population.UsersNumber ?? population.Callee.Msisdn);
            await StayAsync(network, capture);
        }
    }

    private async Task<LabRun> TourConventionalAsync(string capture)
    {
        var plan = new LabPlan(transport, population);
        await using var network = new LabNetwork(plan, Path.Combine(folder, "conventional"), cancel);
        await network.StartAsync(superCharger: false);
        return await TourAsync(network, capture, withServices: false);
    }

    private async Task<LabRun> TourAsync(LabNetwork network, string capture, bool withServices)
    {
        var log = new StageLog(network);
        await population.LoadAsync(network, cancel);
        await new CircuitTour(network, log, new LabMobile(network, population.Tourist)).RunAsync();
        await new PacketTour(network, log, new LabMobile(network, population.Tourist)).RunAsync();
        if (population.Crowd.Count > 0)
        {
            await log.PlayAsync($"Crowd of {population.Crowd.Count}", story: null, () => WanderAsync(network));
        }

        log.InServiceTour = true;
        var roaming = new RoamingTour(network, log, cancel);
        if (withServices)
        {
            await using var peers = await LabPeers.StartAsync(network, cancel);
            await new ServiceTour(network, log, peers, cancel).RunAsync();
            await roaming.MoveAsync();
            await roaming.ReachAsync(peers);
        }
        else
        {
            await roaming.MoveAsync();
        }

        await network.WriteCaptureAsync(capture);
        return LabRun.Read(network.Plan, log.Stages, capture);
    }

    /// <summary>
    /// Writes the peers' configuration. A user who has a number to call gets the HLR without the tour's own.
    /// </summary>
    private async Task HandOverAsync(LabNetwork network)
    {
        await File.WriteAllTextAsync(network.PeerFile, network.Plan.PeerConfiguration(), cancel);
        if (population.UsersNumber is not null)
        {
            foreach (var subscriber in population.Cast)
            {
                await network.SendAsync(network.Plan.Hlr, HttpMethod.Delete, $"/v1/subscribers/{subscriber.Imsi}");
            }
        }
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
            return new FileStream(
                Path.Combine(folder, ".lab"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException fault)
        {
            throw new CommandException(
                $"another lab is using {folder}; stop it, or give this one its own --out", fault);
        }
    }
}
