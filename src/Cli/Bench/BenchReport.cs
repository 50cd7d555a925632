using System.Runtime.InteropServices;
using SuperChargerMap.Cli.Bench.Loads;

namespace SuperChargerMap.Cli.Bench;

/// <summary>Tells each result as it comes, and gives all of them as Markdown at the end.</summary>
internal sealed class BenchReport(TextWriter progress)
{
    public const double Megabyte = 1024 * 1024;

    private const string HeadOfRuns = "| Run | Per second | Lowest to highest | p50 ms | p99 ms | p99.9 ms "
        + "| CPU µs | Allocated bytes | Resident MB | Start-up s |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|";

    private readonly List<string> targets = ["| Work | Measured | Target | |", "|---|--:|--:|---|"];
    private readonly List<string> runs = [];

    /// <summary>The settings that were read back from a store.</summary>
    public string? Durability { get; set; }

    public SortedSet<string> Transports { get; } = [];

    public List<string> Notes { get; } = [];

    public void AtLeast(string work, double measured, int target, string unit) =>
        Judge(work, measured, $"at least {target:n0}", unit, measured >= target);

    public void AtMost(string work, double measured, int target, string unit) =>
        Judge(work, measured, $"at most {target:n0}", unit, measured <= target);

    public void Skipped(string work, string reason)
    {
        progress.WriteLine($"skipped {work}: {reason}");
        targets.Add($"| {work} | | | skipped |");
    }

    public void Measured(Contender contender, IReadOnlyList<Figures> all)
    {
        var (rate, p50, p99, p999, cpu, allocated, resident) = Figures.Median(all);
        progress.WriteLine($"        {contender.Name}: {rate:n0} a second, {cpu:n1} µs of CPU each");
        runs.Add(
            $"| {contender.Name} | {rate:n0} | {all.Min(run => run.Rate):n0} to {all.Max(run => run.Rate):n0} "
            + $"| {p50:n1} | {p99:n1} | {p999:n1} | {cpu:n1} | {(double.IsNaN(allocated) ? "" : $"{allocated:n0}")} "
            + $"| {resident / Megabyte:n0} | {contender.Server.StartUp.TotalSeconds:n1} |");
    }

    public string ToMarkdown(BenchPlan plan) => string.Join('\n', (string[])
    [
        .. targets,
        "",
        .. runs is [] ? [] : (string[])[HeadOfRuns, .. runs, ""],
        $"- Medians of {Benchmark.Runs} runs of {plan.Length.TotalSeconds} s, with {plan.Subscribers:n0} subscribers "
            + $"and {Load.Window} requests in flight unless a row says otherwise.",
        $"- {Environment.ProcessorCount} × {Processor()}, {RuntimeInformation.OSDescription}, "
            + $"{RuntimeInformation.FrameworkDescription}.",
        .. Durability is null
            ? Array.Empty<string>()
            : [$"- Stores on {new DriveInfo(plan.Folder).DriveFormat}, with {Durability}."],
        .. Notes.Select(note => $"- {note}"),
        $"- Transports: {string.Join("; ", Transports.DefaultIfEmpty("TCP"))}.",
    ]);

    private static string Processor() =>
        File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            ?.Split(':')[1].Trim() ?? $"{RuntimeInformation.ProcessArchitecture}";

    private void Judge(string work, double measured, string target, string unit, bool met)
    {
        var figure = measured < 100 ? $"{measured:n1}{unit}" : $"{measured:n0}{unit}";
        var verdict = met ? "met" : "missed";
        progress.WriteLine($"{verdict,-7} {work}: {figure}, target {target}{unit}");
        targets.Add($"| {work} | {figure} | {target}{unit} | {verdict} |");
    }
}
