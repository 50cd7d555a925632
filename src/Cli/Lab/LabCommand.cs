using System.CommandLine;
using Spectre.Console;
using SuperChargerMap.Cli.Ladders;

namespace SuperChargerMap.Cli.Lab;

/// <summary><c>scmap lab</c>.</summary>
internal static class LabCommand
{
    private const int LargestCrowd = 100_000;

    public static Command Create()
    {
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the captures, configurations and logs.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "out",
        };
        var subscribers = new Option<string>("--subscribers")
        {
            Description = "A subscriber file to load. Its first subscriber takes the tour.",
            HelpName = "FILE",
        };
        var mobiles = new Option<int?>("--mobiles")
        {
            Description = "After the tour, a seeded crowd of this many mobiles moves about.",
            HelpName = "N",
        };
        var stay = new Option<bool>("--stay") { Description = "Keeps the network up, and prints its addresses." };
        var transport = new Option<string>("--transport") { Description = "By default, the best SCTP that can be had." }
            .AcceptOnlyFromAmong("sctp", "sctp-udp", "tcp");

        var command = new Command("lab", "Runs a whole network on loopback, with and without Super-Charger.")
        {
            folder, subscribers, mobiles, stay, transport,
        };
        command.SetAction((parsed, cancel) =>
        {
            if (parsed.GetValue(mobiles) is < 0 or > LargestCrowd)
            {
                throw new CommandException($"--mobiles must be from 0 to {LargestCrowd}");
            }

            var population = new Population(parsed.GetValue(subscribers), parsed.GetValue(mobiles));
            var console = AnsiConsole.Create(new AnsiConsoleSettings());
            if (Console.IsOutputRedirected || console.Profile.Width < Ladder.Width)
            {
                console.Profile.Width = Console.IsOutputRedirected ? 200 : Ladder.Width;
            }

            var chosen = parsed.GetValue(transport) ?? LabTransport.Best();
            return new LabSession(console, parsed.GetRequiredValue(folder), chosen, population, cancel)
                .RunAsync(parsed.GetValue(stay));
        });
        return command;
    }
}
