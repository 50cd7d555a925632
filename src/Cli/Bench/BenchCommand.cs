using System.CommandLine;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Cli.Bench;

/// <summary><c>scmap bench</c>. A missed target is a result; a wrong answer or a failed soak is a failure.</summary>
internal static class BenchCommand
{
    public static Command Create()
    {
        var only = new Option<string[]>("--only")
        {
            Description = "Measures only this row. It may be repeated.",
            HelpName = string.Join('|', RowNames),
        }.AcceptOnlyFromAmong(RowNames);
        var large = new Option<bool>("--large") { Description = "Adds the row with 10 million subscribers." };
        var seconds = new Option<double>("--seconds")
        {
            Description = "The length of each run.",
            DefaultValueFactory = _ => 2,
        };
        var subscribers = new Option<int>("--subscribers")
        {
            Description = "In each HLR. The memory and import rows have ten times as many, the large row a hundred.",
            HelpName = "N",
            DefaultValueFactory = _ => 100_000,
        };
        var folder = new Option<string>("--folder")
        {
            Description = "A folder on the disk to measure. The stores that are made in it are removed afterwards.",
            HelpName = "DIR",
            DefaultValueFactory = _ => ".",
        };
        var database = new Option<string>("--database")
        {
            Description = "Adds the row for PostgreSQL. Its tables go in a schema of their own, which is then removed.",
            HelpName = "CONNECTION",
        };
        var soak = new Option<double?>("--soak")
        {
            Description = "Instead, keeps the whole lab under steady load, and checks that nothing piles up.",
            HelpName = "MINUTES",
        };
        var command = new Command("bench", "Measures the HLR against its targets, and prints the results as Markdown.")
        {
            only, large, seconds, subscribers, folder, database, soak,
        };
        command.SetAction((parsed, cancel) =>
        {
            Require(parsed.GetValue(seconds) is >= 0.1 and <= 60, "--seconds must be from 0.1 to 60");
            Require(
                parsed.GetValue(subscribers) is >= 1000 and <= 1_000_000, "--subscribers must be from 1000 to 1000000");
            Require(parsed.GetValue(soak) is null or (>= 1 and <= 1440), "--soak must be from 1 to 1440 minutes");
            var place = Directory.CreateDirectory(parsed.GetRequiredValue(folder)).FullName;
            if (parsed.GetValue(soak) is { } minutes)
            {
                return new Soak(place, Console.Out, cancel).RunAsync(TimeSpan.FromMinutes(minutes));
            }

            var connection = parsed.GetValue(database);
            var rows = RowsOf(parsed.GetValue(only) ?? [], parsed.GetValue(large), connection is not null);
            Require(connection is not null || !rows.Contains(Row.Postgres), "the row postgres needs --database");
            var length = TimeSpan.FromSeconds(parsed.GetValue(seconds));
            return RunAsync(new(rows, length, parsed.GetValue(subscribers), place) { Database = connection }, cancel);
        });
        return command;
    }

    private static string[] RowNames => [.. Enum.GetNames<Row>().Select(name => name.ToLowerInvariant())];

    private static HashSet<Row> RowsOf(string[] named, bool large, bool postgres) =>
    [
        .. named is []
            ? Enum.GetValues<Row>().Where(row => row is not (Row.Large or Row.Postgres))
            : named.Select(name => Enum.Parse<Row>(name, ignoreCase: true)),
        .. large ? [Row.Large] : Array.Empty<Row>(),
        .. postgres ? [Row.Postgres] : Array.Empty<Row>(),
    ];

    private static async Task<int> RunAsync(BenchPlan plan, CancellationToken cancel)
    {
        var report = new BenchReport(Console.Error);
        using var loop = new ThreadEventLoop(fault => Console.Error.WriteLine($"scmap: the load failed: {fault}"));
        try
        {
            await loop.InvokeAsync(new Benchmark(loop, plan, report, cancel).RunAsync);
        }
        catch (Exception fault) when (fault is TransportException or StoreException)
        {
            throw new CommandException(fault.Message, fault);
        }

        Console.WriteLine(report.ToMarkdown(plan));
        return 0;
    }

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
        {
            throw new CommandException(otherwise);
        }
    }
}
