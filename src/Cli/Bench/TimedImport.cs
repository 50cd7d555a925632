using System.Diagnostics;
using SuperChargerMap.Cli.Bench.Loads;
using SuperChargerMap.Cli.Bench.Servers;
using SuperChargerMap.Cli.Lab;

namespace SuperChargerMap.Cli.Bench;

/// <summary>One run of <c>scmap subscribers import</c>, into an HLR that serves location updates meanwhile.</summary>
/// <param name="Peak">The most bytes that the command had resident.</param>
/// <param name="Latencies">Of the updates, sorted.</param>
internal sealed record TimedImport(TimeSpan Elapsed, long Peak, IReadOnlyList<TimeSpan> Latencies)
{
    private const int UpdatesPerSecond = 1000;

    /// <summary>How often the command's memory is read, and its end looked for.</summary>
    private static readonly TimeSpan Spell = TimeSpan.FromMilliseconds(250);

    public static async Task<TimedImport> RunAsync(OwnServer hlr, Load load, int rows, CancellationToken cancel)
    {
        var (file, before) = (Path.Combine(hlr.Folder, "cards.csv"), await hlr.CountSubscribersAsync());
        await File.WriteAllLinesAsync(file, Cards(before, rows), cancel);
        var start = ThisProgram.With("subscribers", "import", file, "--admin", $"{hlr.Admin}");
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        var (clock, peak, latencies) = (Stopwatch.StartNew(), 0L, new List<TimeSpan>());
        using var import = Process.Start(start)!;
        var said = Task.WhenAll(
            import.StandardOutput.ReadToEndAsync(cancel), import.StandardError.ReadToEndAsync(cancel));
        try
        {
            do
            {
                latencies.AddRange((await load.RunAsync(Spell, UpdatesPerSecond, cancel)).Latencies);
                peak = Math.Max(peak, PeakOf(import));
            }
            while (!import.HasExited);
        }
        finally
        {
            import.Kill();
        }

        var (elapsed, added) = (clock.Elapsed, await hlr.CountSubscribersAsync() - before);
        return import.ExitCode == 0 && added == rows
            ? new TimedImport(elapsed, peak, [.. latencies.Order()])
            : throw new CommandException($"the import added {added} of {rows} rows: {string.Concat(await said)}");
    }

    private static IEnumerable<string> Cards(int first, int count) => Enumerable.Range(first, count)
        .Select(index => $"{Numbering.ImsiOf(index)},{Numbering.MsisdnOf(index)},a{index:x31},b{index:x31}")
        .Prepend("imsi,msisdn,k,opc");

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has ended.
            return 0;
        }
    }
}
