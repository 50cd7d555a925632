using System.Globalization;
using Spectre.Console;
using SuperChargerMap.Cli.Ladders;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Lab;

/// <summary>The lab's results in the terminal.</summary>
internal sealed class LabReport(IAnsiConsole console)
{
    public void DrawLadder(LabRun run)
    {
        foreach (var played in run.Stages.Where(played => played.Stage.Story is not null))
        {
            var stage = played.Stage;
            console.WriteLine();
            console.MarkupLineInterpolated(CultureInfo.InvariantCulture, $"[bold]{stage.Title}.[/] {stage.Story}");
            DrawSteps(run.Plan, played);
            foreach (var line in stage.Outcome?.Split('\n') ?? [])
            {
                console.MarkupLineInterpolated(CultureInfo.InvariantCulture, $"  [dim]{line}[/]");
            }
        }
    }

    public void DrawComparison(LabRun superCharged, LabRun conventional)
    {
        var table = new Table().Border(TableBorder.SimpleHeavy).AddColumn("Messages / bytes");
        string[] headings =
        [
            "At the HLR\nconventional",
            "At the HLR\nSuper-Charger",
            "In total\nconventional",
            "In total\nSuper-Charger",
        ];
        foreach (var heading in headings)
        {
            table.AddColumn(new TableColumn(heading).RightAligned().NoWrap());
        }

        Traffic[] Count(IEnumerable<PlayedStage> without, IEnumerable<PlayedStage> with, bool authentication = false)
        {
            IEnumerable<LadderStep> StepsOf(IEnumerable<PlayedStage> stages) =>
                stages.SelectMany(played => played.Steps)
                    .Where(step => LabRun.IsAuthentication(step) == authentication);

            return
            [
                Traffic.Of(StepsOf(without).Where(conventional.IsAtHlr)),
                Traffic.Of(StepsOf(with).Where(superCharged.IsAtHlr)),
                Traffic.Of(StepsOf(without)),
                Traffic.Of(StepsOf(with)),
            ];
        }

        var withMap = conventional.Compared.Zip(superCharged.Compared).Where(pair => pair.First.Steps.Count > 0);
        foreach (var (without, with) in withMap)
        {
            table.AddRow([Markup.Escape(with.Stage.Title), .. Count([without], [with]).Select(Cell)]);
        }

        var all = Count(conventional.Compared, superCharged.Compared);
        table.AddRow(["[bold]All[/]", .. all.Select(traffic => $"[bold]{Cell(traffic)}[/]")]);
        table.AddRow("Saved", "", Saving(all[0], all[1]), "", Saving(all[2], all[3]));
        var apart = Count(conventional.Compared, superCharged.Compared, authentication: true);
        table.AddRow(["Authentication, apart", .. apart.Select(Cell)]);
        console.Write(table);
    }

    public void DrawAddresses(LabPlan plan, string transport, string folder)
    {
        console.WriteLine();
        console.WriteLine("The Super-Charged network is still up. Ctrl-C stops it.");
        foreach (var node in plan.Nodes)
        {
            var area = node.Area is null ? "" : $"  area {node.Area}";
            var admin = node.Admin.GetLeftPart(UriPartial.Authority);
            console.WriteLine($"  {node.Name,-7} {admin}  number {node.Number}  point code {node.PointCode}{area}");
        }

        console.WriteLine(
            $"Your own node can reach the HLR over {transport} at 127.0.0.1:{plan.Hlr.GuestPort}, "
            + $"as point code {LabPlan.GuestPointCode}.");
        console.WriteLine($"Each node's configuration, log and live capture are in {folder}.");
    }

    /// <summary>Prints commands that work as they stand. They bypass the console, which folds long lines.</summary>
    public void DrawCommands(LabPlan plan, string peerFile, Msisdn number)
    {
        var path = peerFile.All(letter => char.IsAsciiLetterOrDigit(letter) || "/._-".Contains(letter))
            ? peerFile
            : $"'{peerFile.Replace("'", @"'\''", StringComparison.Ordinal)}'";
        var mscs = string.Concat(
            new[] { plan.VlrA, plan.VlrB }.Select(vlr => $" --msc {vlr.Admin.GetLeftPart(UriPartial.Authority)}"));
        console.WriteLine("Try these in another terminal:");
        console.Profile.Out.Writer.WriteLine($"  ./scmap call {number} --config {path}{mscs}");
        console.Profile.Out.Writer.WriteLine($"  ./scmap sms {number} Hello --config {path}");
        console.Profile.Out.Writer.WriteLine($"  ./scmap watch --config {path} --locate {number}");
        console.Profile.Out.Writer.WriteLine($"  ./scmap watch --config {path}");
    }

    /// <summary>Draws only the nodes that take part, so that the lines stay short.</summary>
    private void DrawSteps(LabPlan plan, PlayedStage played)
    {
        var used = played.Steps.SelectMany(step => new[] { plan.NameOf(step.From), plan.NameOf(step.To) })
            .Concat(played.Gtp.SelectMany(step => new[] { plan.NameOf(step.From), plan.NameOf(step.To) }))
            .ToList();
        if (used.Count == 0)
        {
            return;
        }

        string[] columns = [.. plan.Nodes.Select(node => node.Name).Intersect(used).Union(used)];
        var ladder = new Ladder(console, columns, plan.NameOf);
        ladder.DrawHeading();
        var arrows = played.Steps.Select(step => (step.Time, Draw: new Action(() => ladder.Draw(step))))
            .Concat(played.Gtp.Select(step => (step.Time, Draw: new Action(() => ladder.Draw(step, plan.NameOf)))));
        foreach (var (_, draw) in arrows.OrderBy(arrow => arrow.Time))
        {
            draw();
        }
    }

    public static string Cell(Traffic traffic) =>
        string.Create(CultureInfo.InvariantCulture, $"{traffic.Messages:n0} / {traffic.Bytes:n0}");

    private static string Saving(Traffic without, Traffic with) => string.Create(
        CultureInfo.InvariantCulture,
        $"{100 - (100.0 * with.Messages / without.Messages):0}% / {100 - (100.0 * with.Bytes / without.Bytes):0}%");
}
