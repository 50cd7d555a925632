using System.Xml.Linq;
using static SuperChargerMap.Cli.Lab.Html;

namespace SuperChargerMap.Cli.Lab;

/// <summary>The lab's results as one page that needs no other file and runs no script.</summary>
internal sealed class HtmlReport(LabRun superCharged, LabRun conventional)
{
    public const string FileName = "report.html";

    private const string Title = "SuperChargerMap lab report";

    public void Write(string folder)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("HtmlReport.css")!);
        var body = Tag(
            "body",
            Tag("h1", Title),
            Tag(
                "p",
                "The same moves in a ",
                Tag("b", Set("class", "without"), "conventional"),
                " network and in one with ",
                Tag("b", Set("class", "with"), "Super-Charger"),
                ". Figures are M3UA messages / bytes in the captures, without authentication."),
            Tag("main", Savings(), superCharged.Stages.Where(played => played.Stage.Story is not null).Select(Story)));
        File.WriteAllText(Path.Combine(folder, FileName), $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Title}</title>
            <style>
            {style.ReadToEnd()}</style>
            {body}
            </html>

            """);
    }

    private static XElement Card(string title, params object?[] content) => Tag("section", Tag("h2", title), content);

    private static Traffic Count(IEnumerable<PlayedStage> stages, Func<LadderStep, bool> counts) => Traffic.Of(
        stages.SelectMany(played => played.Steps).Where(counts).Where(step => !LabRun.IsAuthentication(step)));

    private static Bar[] Pair(Traffic without, Traffic with) => [new(without, false), new(with, true)];

    private static XElement Saved(string what, long without, long with) =>
        Tag("p", Tag("b", Set("class", "with"), $"{100 - (100.0 * with / without):0}%"), what);

    private XElement[] Savings()
    {
        var atHlr = AtHlr(conventional.Compared, superCharged.Compared);
        var inTotal = Pair(Count(conventional.Compared, _ => true), Count(superCharged.Compared, _ => true));
        var headline = Tag(
            "div",
            Set("class", "figures"),
            Saved("of the HLR's messages", atHlr[0].Traffic.Messages, atHlr[1].Traffic.Messages),
            Saved("of its bytes", atHlr[0].Traffic.Bytes, atHlr[1].Traffic.Bytes),
            Saved("of all bytes", inTotal[0].Traffic.Bytes, inTotal[1].Traffic.Bytes));

        // The crowd has no story, and a scale of its own: beside it, the bar of one move would be too short to see.
        var stages = conventional.Compared
            .Zip(superCharged.Compared, (without, with) => (with.Stage, Bars: AtHlr([without], [with])))
            .Where(each => each.Bars.Any(bar => bar.Traffic.Messages > 0))
            .ToLookup(each => each.Stage.Story is null, each => (each.Stage.Title, each.Bars));
        var totals = HtmlChart.Draw([.. stages[true], ("All at the HLR", atHlr), ("All in total", inTotal)]);
        return
        [
            Card("Saved", headline, totals, Tag("h2", "Between the networks, for a roamer"), Roaming()),
            Card("At the HLR, move by move", HtmlChart.Draw([.. stages[false]])),
        ];
    }

    private XElement Roaming() => HtmlChart.Draw(
    [
        .. from each in RoamingReport.Cases(superCharged, conventional)
           let journey = each.Run.Stages.Where(played => each.Stages.Contains(played.Stage.Title))
           select (each.Name, new[] { new Bar(Count(journey, each.Run.IsAtHlr), each.Run == superCharged) }),
    ]);

    private Bar[] AtHlr(IEnumerable<PlayedStage> without, IEnumerable<PlayedStage> with) =>
        Pair(Count(without, conventional.IsAtHlr), Count(with, superCharged.IsAtHlr));

    private XElement Story(PlayedStage played) => Card(
        played.Stage.Title,
        Tag("p", played.Stage.Story),
        Tag("div", Set("class", "scroll"), HtmlLadder.Draw(superCharged.Plan, played)),
        played.Stage.Outcome?.Split('\n').Select(line => Tag("small", line)));
}
