using System.CommandLine;
using SuperChargerMap.Cli.Subscribers.Files;

namespace SuperChargerMap.Cli.Subscribers;

/// <summary><c>scmap subscribers export</c>.</summary>
internal static class ExportCommand
{
    public static Command Create()
    {
        var keys = new Option<bool>("--keys") { Description = "Include each card's keys and SQN." };
        var path = new Option<string>("--out")
        {
            Description = "Write to a file that only you can read, in place of standard output.",
            HelpName = "FILE",
        };
        var command = new Command("export", "Print all subscribers as CSV that can be imported.") { keys, path };
        return command.WithHlr(async (parsed, hlr, cancel) =>
        {
            var withKeys = parsed.GetValue(keys);
            if (parsed.GetValue(path) is { } file)
            {
                await PrivateFile.SaveAsync(file, output => WriteAsync(hlr, output, withKeys, cancel));
            }
            else
            {
                await WriteAsync(hlr, Console.OpenStandardOutput(), withKeys, cancel);
            }
        });
    }

    /// <summary>Nothing is flushed after a failure, so an HLR that cannot be reached leaves no empty export.</summary>
    private static async Task WriteAsync(AdminClient hlr, Stream output, bool withKeys, CancellationToken cancel)
    {
        var csv = new CsvExport(output, withKeys);
        await hlr.StreamAsync($"v1/subscribers/export?keys={(withKeys ? "true" : "false")}", csv.Write, cancel);
        csv.Dispose();
    }
}
