using System.CommandLine;
using Spectre.Console;
using SuperChargerMap.Cli.Subscribers.Files;
using SuperChargerMap.Hlr.Admin;

namespace SuperChargerMap.Cli.Subscribers;

/// <summary><c>scmap subscribers import</c>.</summary>
internal static class ImportCommand
{
    public static Command Create()
    {
        var path = new Argument<string>("FILE") { Description = "A CSV file, or the database of an osmo-hlr." };
        var dryRun = new Option<bool>("--dry-run") { Description = "Check the file against the HLR; store nothing." };
        var pad = new Option<bool>("--pad-imsis") { Description = "Put back the leading zeros that IMSIs have lost." };
        var keep = new Option<bool>("--keep-short-imsis")
        {
            Description = "Take IMSIs as they are, although they seem to have lost leading zeros.",
        };
        var command = new Command("import", "Add or update the subscribers of a file: all, or none if one is wrong.")
        {
            path, dryRun, pad, keep,
        };
        return command.WithHlr(async (parsed, hlr, cancel) =>
        {
            var shortImsis = (parsed.GetValue(pad), parsed.GetValue(keep)) switch
            {
                (true, true) => throw new CommandException("give --pad-imsis or --keep-short-imsis, not both"),
                (true, _) => ShortImsis.Pad,
                (_, true) => ShortImsis.Keep,
                _ => ShortImsis.Refuse,
            };
            using var file = SubscriberFile.Open(parsed.GetRequiredValue(path), shortImsis);
            using var import = new SubscriberImport(hlr, file);
            var console = parsed.InvocationConfiguration;
            var counts = await WithBarAsync("Checking", progress => import.CheckAsync(progress, cancel));
            if (!parsed.GetValue(dryRun))
            {
                counts = await WithBarAsync("Storing", progress => import.StoreAsync(progress, cancel));
            }

            if (file.IgnoredColumns is [_, ..] ignored)
            {
                await console.Error.WriteLineAsync($"Columns not stored: {string.Join(", ", ignored)}.");
            }

            await console.Output.WriteLineAsync(Summary(counts, parsed.GetValue(dryRun)));
        });
    }

    private static string Summary(ImportCounts counts, bool dryRun)
    {
        var (created, changed, unchanged) = counts;
        var total = created + changed + unchanged;
        return $"{(dryRun ? "Would import" : "Imported")} {total} subscriber{(total == 1 ? "" : "s")}: "
            + $"{created} new, {changed} changed, {unchanged} unchanged.";
    }

    private static Task<ImportCounts> WithBarAsync(string step, Func<Action<double>, Task<ImportCounts>> work)
    {
        if (Console.IsErrorRedirected)
        {
            return work(_ => { });
        }

        var terminal = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
        });
        return terminal.Progress().AutoClear(true).StartAsync(bars =>
        {
            var bar = bars.AddTask(step, maxValue: 1);
            return work(done => bar.Value = done);
        });
    }
}
