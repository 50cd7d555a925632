using Spectre.Console;

namespace SuperChargerMap.Cli.Lab;

/// <summary>What crossed between the visited network and the HLR during the <see cref="RoamingTour"/>.</summary>
internal static class RoamingReport
{
    public static void Draw(IAnsiConsole console, LabRun superCharged, LabRun conventional)
    {
        console.WriteLine("Messages / bytes between the networks, for a roamer's first visit and three moves.");
        var table = new Table().Border(TableBorder.SimpleHeavy).AddColumn("With");
        foreach (var heading in new[] { "First visit", "Moves", "In total", "Authentication, apart" })
        {
            table.AddColumn(new TableColumn(heading).RightAligned().NoWrap());
        }

        foreach (var (name, run, stages) in Cases(superCharged, conventional))
        {
            table.AddRow(
                name,
                Count(run, stages[..1]),
                Count(run, stages[1..]),
                Count(run, stages),
                Count(run, stages, authentication: true));
        }

        console.Write(table);
    }

    public static (string Name, LabRun Run, string[] Stages)[] Cases(LabRun superCharged, LabRun conventional) =>
    [
        ("Plain MAP", conventional, RoamingTour.Direct),
        ("Super-Charger only", superCharged, RoamingTour.Direct),
        ("GLR only", conventional, RoamingTour.ThroughGlr),
        ("Both", superCharged, RoamingTour.ThroughGlr),
    ];

    private static string Count(LabRun run, string[] titles, bool authentication = false) => LabReport.Cell(Traffic.Of(
        from played in run.Stages
        where titles.Contains(played.Stage.Title)
        from step in played.Steps
        where run.IsAtHlr(step) && LabRun.IsAuthentication(step) == authentication
        select step));
}
