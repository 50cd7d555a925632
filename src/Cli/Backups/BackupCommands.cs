using System.CommandLine;
using SuperChargerMap.Cli.Subscribers;
using SuperChargerMap.Hlr;
using SuperChargerMap.Hlr.Restoration;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Backups;

/// <summary><c>scmap backup</c> and <c>scmap restore</c>.</summary>
internal static class BackupCommands
{
    public static Command Backup()
    {
        var path = new Option<string>("--out")
        {
            Description = "The file to write. It holds the keys, and only you can read it.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command("backup", "Copies the store of a running HLR.") { path };
        return command.WithHlr(async (parsed, hlr, cancel) =>
        {
            var file = parsed.GetRequiredValue(path);
            await PrivateFile.SaveAsync(
                file, output => hlr.DownloadAsync("v1/backup", RestorationRoutes.BackupType, output, cancel));
            Console.WriteLine($"Wrote {file}.");
        });
    }

    public static Command Restore()
    {
        var file = new Argument<string>("FILE") { Description = "A file that \"scmap backup\" wrote." };
        var config = new Option<string>("--config", "-c")
        {
            Description = "The YAML configuration file of the HLR, which must not be running.",
            HelpName = "FILE",
            Required = true,
        };
        var command =
            new Command("restore", "Makes a backup an HLR's store, and keeps the previous one.") { file, config };
        command.SetAction(async (parsed, _) =>
        {
            var folder = ConfigurationFile.Read<HlrOptions>(parsed.GetRequiredValue(config)).Data!;
            var (subscribers, previous) = await StoreFile.InstallAsync(parsed.GetRequiredValue(file), folder);
            Console.WriteLine($"Restored {subscribers} subscriber{(subscribers == 1 ? "" : "s")} into {folder}.");
            if (previous is not null)
            {
                Console.WriteLine($"The previous store is now {previous}.");
            }
        });
        return command;
    }
}
