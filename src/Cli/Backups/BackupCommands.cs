using System.CommandLine;
using SuperChargerMap.Cli.Subscribers;
using SuperChargerMap.Hlr;
using SuperChargerMap.Hlr.Postgres;
using SuperChargerMap.Hlr.Restoration;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Backups;

/// <summary><c>scmap backup</c>, <c>scmap restore</c> and <c>scmap migrate</c>.</summary>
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
        var config = ConfigOption("The YAML configuration file of the HLR, which must not be running.");
        var command =
            new Command("restore", "Makes a backup an HLR's store, and keeps the previous one.") { file, config };
        command.SetAction(async (parsed, _) =>
        {
            var (backup, data) = (parsed.GetRequiredValue(file), DataOf(parsed.GetRequiredValue(config)));
            var (subscribers, previous) = ConnectionString.Is(data)
                ? await StoreTransfer.RestoreAsync(backup, data)
                : await StoreFile.InstallAsync(backup, data);
            Console.WriteLine($"Restored {Count(subscribers)} into {NameOf(data)}.");
            if (previous is not null)
            {
                Console.WriteLine($"The previous store is now {previous}.");
            }
        });
        return command;
    }

    public static Command Migrate()
    {
        var folder = new Argument<string>("FOLDER") { Description = "The data folder of an HLR that is not running." };
        var config = ConfigOption("The YAML file of a front end, whose \"data\" names an empty PostgreSQL database.");
        var command = new Command("migrate", "Moves an HLR's SQLite store into PostgreSQL.") { folder, config };
        command.SetAction(async (parsed, _) =>
        {
            var data = DataOf(parsed.GetRequiredValue(config));
            if (!ConnectionString.Is(data))
            {
                throw new CommandException(
                    $"{parsed.GetRequiredValue(config)}: data is a folder; put the database's connection string there");
            }

            var (subscribers, retired) = await StoreTransfer.MoveAsync(parsed.GetRequiredValue(folder), data);
            Console.WriteLine($"Moved {Count(subscribers)} into {NameOf(data)}.");
            Console.WriteLine($"The previous store is now {retired}.");
        });
        return command;
    }

    private static Option<string> ConfigOption(string description) =>
        new("--config", "-c") { Description = description, HelpName = "FILE", Required = true };

    private static string DataOf(string config) => ConfigurationFile.Read<HlrOptions>(config).Data!;

    private static string NameOf(string data) =>
        ConnectionString.Is(data) ? ConnectionSettings.NameOf(ConnectionSettings.Parse(data)) : data;

    private static string Count(int subscribers) => $"{subscribers} subscriber{(subscribers == 1 ? "" : "s")}";
}
