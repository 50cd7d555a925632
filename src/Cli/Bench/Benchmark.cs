using SuperChargerMap.Cli.Bench.Loads;
using SuperChargerMap.Cli.Bench.Servers;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Cli.Bench;

/// <summary>The rows of the table of targets, as <c>--only</c> names them.</summary>
internal enum Row
{
    Gsup,
    Tmpfs,
    Auth,
    Sctp,
    Tcp,
    Latency,
    Allocation,
    Memory,
    Import,
    Large,
    Postgres,
}

/// <param name="Length">Of one run.</param>
/// <param name="Subscribers">The memory and import rows have ten times as many, the large row a hundred.</param>
internal sealed record BenchPlan(IReadOnlySet<Row> Rows, TimeSpan Length, int Subscribers, string Folder)
{
    /// <summary>The connection string for the PostgreSQL row.</summary>
    public string? Database { get; init; }
}

/// <summary>The comparisons and their targets.</summary>
internal sealed class Benchmark(EventLoop loop, BenchPlan plan, BenchReport report, CancellationToken cancel)
{
    public const int Runs = 3;

    private const string MemoryFolder = "/dev/shm";
    private const int BytesPerRecord = 400;

    private int Subscribers => plan.Subscribers;

    public async Task RunAsync()
    {
        (Row[] Rows, Func<Testbed, Task> Run)[] comparisons =
        [
            ([Row.Gsup], bed => GsupUpdatesAsync(bed, "on disk", 10)),
            ([Row.Tmpfs], bed => GsupUpdatesAsync(bed, "on tmpfs", 5)),
            ([Row.Auth], AuthenticationAsync),
            ([Row.Sctp, Row.Latency], MapOverSctpAsync),
            ([Row.Tcp, Row.Latency, Row.Allocation], MapOverTcpAsync),
            ([Row.Memory], MemoryAsync),
            ([Row.Import], ImportAsync),
            ([Row.Large], LargeAsync),
            ([Row.Postgres], PostgresAsync),
        ];
        foreach (var (rows, run) in comparisons.Where(comparison => plan.Rows.Overlaps(comparison.Rows)))
        {
            await using var bed = new Testbed(loop, rows is [Row.Tmpfs] ? MemoryFolder : plan.Folder, report, cancel);
            await run(bed);
        }
    }

    private async Task GsupUpdatesAsync(Testbed bed, string place, int factor)
    {
        var work = $"GSUP updates {place}";
        if (await AgainstOsmoHlrAsync(bed, work, () => new GsupUpdates(loop, Subscribers)) is [var ours, var theirs])
        {
            report.AtLeast($"{work}, rate against osmo-hlr", ours.Rate / theirs.Rate, factor, "×");
            report.AtMost($"{work}, CPU against osmo-hlr", 100 * ours.Cpu / theirs.Cpu, 25, "%");
        }
    }

    private async Task AuthenticationAsync(Testbed bed)
    {
        const string Work = "Five Milenage vectors";
        var figures = await AgainstOsmoHlrAsync(bed, Work, () => new GsupAuthentications(loop, Subscribers));
        if (figures is [var ours, var theirs])
        {
            report.AtLeast($"{Work}, rate against osmo-hlr", ours.Rate / theirs.Rate, 10, "×");
        }
    }

    private async Task<Figures[]> AgainstOsmoHlrAsync(Testbed bed, string work, Func<GsupLoad> load)
    {
        var ours = await bed.GsupHlrAsync(work, load(), Subscribers);
        if (!OsmoHlr.IsInstalled)
        {
            report.Skipped($"{work} against osmo-hlr", OsmoHlr.Missing);
            return await CompareAsync(ours);
        }

        return await CompareAsync(ours, await bed.OsmoHlrAsync($"{work}, osmo-hlr", load(), Subscribers));
    }

    private async Task MapOverSctpAsync(Testbed bed)
    {
        var transport = LabTransport.Best();
        var hlr = await bed.MapHlrAsync("Super-Charged updates, SCTP", transport, Subscribers);
        var figures = await CompareAsync(hlr, await bed.EchoAsync("Bare echo, SCTP", transport, Subscribers));
        report.AtLeast($"{hlr.Name}, rate against the echo", 100 * figures[0].Rate / figures[1].Rate, 70, "%");
        await LatencyAsync(hlr, figures[0]);
    }

    private async Task MapOverTcpAsync(Testbed bed)
    {
        var hlr = await bed.MapHlrAsync("Super-Charged updates, TCP", "tcp", Subscribers);
        var conventional = await bed.MapHlrAsync("Conventional updates, TCP", "tcp", Subscribers, superCharged: false);
        var figures = await CompareAsync(hlr, conventional);
        report.AtLeast($"{hlr.Name}, rate against conventional", figures[0].Rate / figures[1].Rate, 2, "×");
        report.AtMost("Allocation for a Super-Charged update", figures[0].Allocated, 1024, " bytes");
        await LatencyAsync(hlr, figures[0]);
    }

    private async Task LatencyAsync(Contender hlr, Figures top)
    {
        if (plan.Rows.Contains(Row.Latency))
        {
            var paced = hlr with { Name = $"{hlr.Name}, at half rate", Rate = top.Rate / 2 };
            report.AtMost($"{paced.Name}, p99", (await MeasureAsync(paced))[0].P99, 10, " ms");
        }
    }

    /// <summary>The difference from a small node leaves out what a node takes for itself.</summary>
    private async Task MemoryAsync(Testbed bed)
    {
        var (many, few) = (10 * Subscribers, Subscribers / 10);
        var hlrs = await CompareAsync(await SizedHlrAsync(bed, many), await SizedHlrAsync(bed, few));
        var subscriber = (hlrs[0].Resident - hlrs[1].Resident) / (many - few);
        report.AtMost($"Memory for each of {many:n0} subscribers, under load", subscriber, BytesPerRecord, " bytes");
        var record = (await bed.VlrMemoryAsync(many) - await bed.VlrMemoryAsync(few)) / (many - few);
        report.AtMost($"Memory for each of {many:n0} retained records, at rest", record, BytesPerRecord, " bytes");
    }

    private async Task ImportAsync(Testbed bed)
    {
        var (hlr, rows) = (await SizedHlrAsync(bed, Subscribers / 10), 10 * Subscribers);
        await hlr.WarmUpAsync(plan.Length / 2, cancel);
        var (elapsed, peak, latencies) = await TimedImport.RunAsync((OwnServer)hlr.Server, hlr.Load, rows, cancel);
        report.AtMost($"Import of {rows:n0} rows while the HLR serves", elapsed.TotalSeconds, 60, " s");
        report.Notes.Add(
            $"The import's command took at most {peak / BenchReport.Megabyte:n0} MB. Of the {latencies.Count:n0} "
            + $"updates meanwhile, half took up to {latencies[latencies.Count / 2].TotalMilliseconds:n0} ms "
            + $"and the slowest {latencies[^1].TotalMilliseconds:n0} ms.");
    }

    private async Task LargeAsync(Testbed bed)
    {
        var (large, small) = (await SizedHlrAsync(bed, 100 * Subscribers), await SizedHlrAsync(bed, 10 * Subscribers));
        var figures = await CompareAsync(large, small);
        var work = $"{100 * Subscribers:n0} subscribers against {10 * Subscribers:n0}";
        report.AtLeast($"{work}, rate", 100 * figures[0].Rate / figures[1].Rate, 80, "%");
        report.AtMost($"{work}, start-up", large.Server.StartUp / small.Server.StartUp, 10, "×");
        report.AtMost($"{work}, memory", figures[0].Resident / figures[1].Resident, 10, "×");
    }

    /// <summary>It has no target: it gives the figures from which a database is sized.</summary>
    private async Task PostgresAsync(Testbed bed)
    {
        var (schema, many) = (bed.SchemaIn(plan.Database!), 10 * Subscribers);
        var name = $"Super-Charged updates, TCP, PostgreSQL, {many:n0} subscribers";
        var hlr = await bed.MapHlrAsync(name, "tcp", many, database: schema);
        await hlr.WarmUpAsync(plan.Length / 2, cancel);
        var (logged, sent) = (await schema.LoggedAsync(), hlr.Load.Sent);
        await MeasureAsync(hlr);
        var each = (await schema.LoggedAsync() - logged) / (hlr.Load.Sent - sent);
        report.Notes.Add(
            $"{await schema.DescribeAsync()}: {await schema.SizeAsync() / many:n0} bytes of table and indexes for "
            + $"each subscriber, and {each:n0} bytes of log for each update.");
    }

    private static Task<Contender> SizedHlrAsync(Testbed bed, int subscribers) =>
        bed.MapHlrAsync($"Super-Charged updates, TCP, {subscribers:n0} subscribers", "tcp", subscribers);

    private async Task<Figures[]> CompareAsync(params Contender[] contenders)
    {
        foreach (var contender in contenders)
        {
            await contender.WarmUpAsync(plan.Length / 2, cancel);
        }

        return await MeasureAsync(contenders);
    }

    /// <summary>The contenders take turns, so that a disk or a machine whose speed drifts treats them alike.</summary>
    private async Task<Figures[]> MeasureAsync(params Contender[] contenders)
    {
        var runs = contenders.Select(contender => (Contender: contender, Figures: new List<Figures>())).ToList();
        for (var round = 0; round < Runs; round++)
        {
            foreach (var (contender, figures) in runs)
            {
                figures.Add(await contender.RunAsync(plan.Length, cancel));
            }
        }

        runs.ForEach(run => report.Measured(run.Contender, run.Figures));
        return [.. runs.Select(run => Figures.Median(run.Figures))];
    }
}
