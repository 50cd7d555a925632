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
                await SaveAsync(file, output => WriteAsync(hlr, output, withKeys, cancel));
            }
            else
            {
                await WriteAsync(hlr, Console.OpenStandardOutput(), withKeys, cancel);
            }
        });
    }

    /// <summary>An earlier export of that name is replaced only by a whole one.</summary>
    private static async Task SaveAsync(string path, Func<Stream, Task> write)
    {
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) || Directory.Exists(path))
        {
            throw new CommandException($"--out {path}: give the name of a file in a folder that exists");
        }

        var draft = $"{path}.{Path.GetRandomFileName()}";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            await using (var stream = new FileStream(draft, options))
            {
                await write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>Nothing is flushed after a failure, so an HLR that cannot be reached leaves no empty export.</summary>
    private static async Task WriteAsync(AdminClient hlr, Stream output, bool withKeys, CancellationToken cancel)
    {
        var csv = new CsvExport(output, withKeys);
        await hlr.StreamAsync($"v1/subscribers/export?keys={(withKeys ? "true" : "false")}", csv.Write, cancel);
        csv.Dispose();
    }
}
