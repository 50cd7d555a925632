using System.Xml.Linq;
using static SuperChargerMap.Cli.Lab.Html;

namespace SuperChargerMap.Cli.Lab;

/// <summary>A stage as an SVG ladder of the nodes that take part, with what each message says to the right.</summary>
internal static class HtmlLadder
{
    private const int Left = 34;
    private const int Pitch = 84;
    private const int Top = 26;
    private const int LineHeight = 17;
    private const int Gap = 7;
    private const int LetterWidth = 7;

    /// <summary>Null for a stage without messages.</summary>
    public static XElement? Draw(LabPlan plan, PlayedStage played)
    {
        var arrows = ArrowsOf(plan, played).OrderBy(arrow => arrow.Time).ToList();
        var used = arrows.SelectMany(arrow => new[] { arrow.From, arrow.To }).ToList();
        var columns = plan.Nodes.Select(node => node.Name).Intersect(used).Union(used).ToList();
        if (columns.Count == 0)
        {
            return null;
        }

        var (textX, y) = (PositionOf(columns[^1]) + 16, Top);
        var rows = new List<XElement>();
        foreach (var arrow in arrows)
        {
            rows.Add(DrawArrow(arrow, PositionOf(arrow.From), PositionOf(arrow.To), textX, y + LineHeight));
            y += (Math.Max(1, arrow.Lines.Count) * LineHeight) + Gap;
        }

        var rails = columns.Select(name => Tag(
            "g",
            Tag("text", Set("class", "node"), Set("x", PositionOf(name)), Set("y", 14), name),
            Tag("path", Set("class", "rail"), Set("d", $"M{PositionOf(name)} {Top - 4}V{y + Gap}"))));
        var letters = arrows.SelectMany(arrow => arrow.Lines).Select(line => $"{line.Name} {line.Note}".Length);
        var width = textX + (letters.DefaultIfEmpty().Max() * LetterWidth) + Left;
        return Tag("svg", Set("class", "ladder"), Set("width", width), Set("height", y + Gap), rails, rows);

        int PositionOf(string name) => Left + (columns.IndexOf(name) * Pitch);
    }

    private static IEnumerable<Arrow> ArrowsOf(LabPlan plan, PlayedStage played) =>
    [
        .. from step in played.Steps
           select new Arrow(step.Time, plan.NameOf(step.From), plan.NameOf(step.To), $"{step.Kind}", LinesOf(step)),
        .. from step in played.Gtp
           let line = new Line(step.Name, step.Note)
           select new Arrow(step.Time, plan.NameOf(step.From), plan.NameOf(step.To), "GTP", [line]),
    ];

    private static List<Line> LinesOf(LadderStep step)
    {
        var lines = step.Components
            .Select(each => new Line(each.Name, each.Note, each.Kind is ComponentKind.Error or ComponentKind.Reject))
            .ToList();
        return step.Note is null ? lines : [.. lines, new("", step.Note, step.Kind == TcapKind.Abort)];
    }

    private static XElement DrawArrow(Arrow arrow, int from, int to, int textX, int baseline)
    {
        var (y, barb) = (baseline - 3, from < to ? -6 : 6);
        return Tag(
            "g",
            Tag("text", Set("class", "kind"), Set("x", from - (barb * Pitch / 12)), Set("y", y - 4), arrow.Kind),
            Tag("path", Set("class", "arrow"), Set("d", $"M{from} {y}H{to}m{barb} -4L{to} {y}l{barb} 4")),
            arrow.Lines.Select((line, index) => Tag(
                "text",
                Set("x", textX),
                Set("y", baseline + (index * LineHeight)),
                line.Name,
                Tag("tspan", Set("class", line.IsFailure ? "bad" : "note"), $" {line.Note}"))));
    }

    private sealed record Arrow(DateTimeOffset Time, string From, string To, string Kind, List<Line> Lines);

    private sealed record Line(string Name, string? Note, bool IsFailure = false);
}
