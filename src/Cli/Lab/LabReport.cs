using System.Globalization;
using Spectre.Console;
using SuperChargerMap.Cli.Ladders;

namespace SuperChargerMap.Cli.Lab;

/// <summary>The lab's results in the terminal.</summary>
internal sealed class LabReport(IAnsiConsole console)
{
    public void DrawLadder(LabRun run)
    {
        var ladder = new Ladder(console, [.. run.Plan.Nodes.Select(node => node.Name)], run.Plan.NameOf);
        foreach (var (stage, steps) in run.Stages.Where(played => played.Stage.Story is not null))
        {
            console.WriteLine();
            console.MarkupLineInterpolated(CultureInfo.InvariantCulture, $"[bold]{stage.Title}.[/] {stage.Story}");
            ladder.DrawHeading();
            foreach (var step in steps)
            {
                ladder.Draw(step);
            }

            if (stage.Outcome is not null)
            {
                console.MarkupLineInterpolated(CultureInfo.InvariantCulture, $"  [dim]{stage.Outcome}[/]");
            }
        }
    }

    public void DrawComparison(LabRun superCharged, LabRun conventional)
    {
        var table = new Table().Border(TableBorder.SimpleHeavy).AddColumn("Messages / bytes");
        foreach (var heading in new[] { "At the HLR\nconventional", "At the HLR\nSuper-Charger", "In total\nconventional", "In total\nSuper-Charger" })
        {
            table.AddColumn(new TableColumn(heading).RightAligned().NoWrap());
        }

        Traffic[] Count(IEnumerable<PlayedStage> without, IEnumerable<PlayedStage> with) =>
        [
            Traffic.Of(without.SelectMany(played => played.Steps).Where(conventional.IsAtHlr)),
            Traffic.Of(with.SelectMany(played => played.Steps).Where(superCharged.IsAtHlr)),
            Traffic.Of(without.SelectMany(played => played.Steps)),
            Traffic.Of(with.SelectMany(played => played.Steps)),
        ];

        foreach (var (without, with) in conventional.Stages.Zip(superCharged.Stages))
        {
            table.AddRow([Markup.Escape(with.Stage.Title), .. Count([without], [with]).Select(Cell)]);
        }

        var all = Count(conventional.Stages, superCharged.Stages);
        table.AddRow(["[bold]All[/]", .. all.Select(traffic => $"[bold]{Cell(traffic)}[/]")]);
        table.AddRow("Saved", "", Saving(all[0], all[1]), "", Saving(all[2], all[3]));
        console.Write(table);
    }

    public void DrawAddresses(LabPlan plan, string transport, string folder)
    {
        console.WriteLine();
        console.WriteLine("The Super-Charged network is still up. Ctrl-C stops it.");
        foreach (var node in plan.Nodes)
        {
            var area = node.Area is null ? "" : $"  area {node.Area}";
            console.WriteLine($"  {node.Name,-7} {node.Admin.GetLeftPart(UriPartial.Authority)}  number {node.Number}  point code {node.PointCode}{area}");
        }

        console.WriteLine($"Your own node can reach the HLR over {transport} at 127.0.0.1:{plan.Hlr.GuestPort}, as point code {LabPlan.GuestPointCode}.");
        console.WriteLine($"Each node's configuration, log and live capture are in {folder}.");
    }

    private static string Cell(Traffic traffic) => string.Create(CultureInfo.InvariantCulture, $"{traffic.Messages:n0} / {traffic.Bytes:n0}");

    private static string Saving(Traffic without, Traffic with) => string.Create(
        CultureInfo.InvariantCulture,
        $"{100 - (100.0 * with.Messages / without.Messages):0}% / {100 - (100.0 * with.Bytes / without.Bytes):0}%");
}
