using SuperChargerMap.Cli.Bench.Loads;
using SuperChargerMap.Cli.Bench.Servers;

namespace SuperChargerMap.Cli.Bench;

/// <summary>The figures of one run, or the median of each figure over several.</summary>
/// <param name="Rate">Operations a second.</param>
/// <param name="P50">Milliseconds, as are the other percentiles.</param>
/// <param name="Cpu">Microseconds of the server's processor time for an operation.</param>
/// <param name="Allocated">Bytes for an operation; NaN for a server that does not count them.</param>
/// <param name="Resident">The server's bytes after the run.</param>
internal sealed record Figures(
    double Rate, double P50, double P99, double P999, double Cpu, double Allocated, double Resident)
{
    public static Figures Median(IReadOnlyList<Figures> runs)
    {
        return new(
            Of(run => run.Rate),
            Of(run => run.P50),
            Of(run => run.P99),
            Of(run => run.P999),
            Of(run => run.Cpu),
            Of(run => run.Allocated),
            Of(run => run.Resident));

        double Of(Func<Figures, double> figure) => runs.Select(figure).Order().ElementAt(runs.Count / 2);
    }
}

/// <summary>A server with the load for it.</summary>
internal sealed record Contender(string Name, Server Server, Load Load)
{
    /// <summary>Requests a second on a fixed schedule. Without it the window is kept full.</summary>
    public double? Rate { get; init; }

    /// <summary>The runtime compiles hot code again while it runs, so this goes on until that has died down.</summary>
    public async Task WarmUpAsync(TimeSpan spell, CancellationToken cancel)
    {
        const int MostSpells = 8;
        const double QuietShare = 0.03;
        var compiling = double.PositiveInfinity;
        for (var count = 0; count < MostSpells && compiling > spell.TotalSeconds * QuietShare; count++)
        {
            var before = await Server.MetricsAsync();
            await Load.RunAsync(spell, Rate, cancel);
            compiling = (await Server.MetricsAsync())?.SecondsCompiling - before?.SecondsCompiling ?? 0;
        }
    }

    public async Task<Figures> RunAsync(TimeSpan length, CancellationToken cancel)
    {
        var (before, usageBefore) = (await Server.MetricsAsync(), Server.Usage());
        var (latencies, elapsed) = await Load.RunAsync(length, Rate, cancel);
        var (usage, after) = (Server.Usage(), await Server.MetricsAsync());
        var count = latencies.Length;
        if (before is not null && after is not null)
        {
            Check("scmap_downloads_sent_total", Load.Work.Downloads);
            Check("scmap_cancels_sent_total", Load.Work.CancelsSent);
            Check("scmap_cancels_skipped_total", Load.Work.CancelsSkipped);
        }

        Array.Sort(latencies);
        return new Figures(
            count / elapsed.TotalSeconds,
            Percentile(0.5),
            Percentile(0.99),
            Percentile(0.999),
            (usage.Cpu - usageBefore.Cpu).TotalMicroseconds / count,
            (after?.Allocated - before?.Allocated) / count ?? double.NaN,
            usage.Resident);

        double Percentile(double share) => latencies[(int)(count * share)].TotalMilliseconds;

        // The HLR sends or skips a cancel only for a subscriber who has moved.
        void Check(string counter, int each)
        {
            if (after[counter] - before[counter] is var counted && counted != count * each)
            {
                throw new CommandException(
                    $"the benchmark failed: {count} operations of {Name} added {counted} to {counter}");
            }
        }
    }
}
