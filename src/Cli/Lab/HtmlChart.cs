using System.Xml.Linq;
using static SuperChargerMap.Cli.Lab.Html;

namespace SuperChargerMap.Cli.Lab;

/// <summary>One bar of a chart.</summary>
internal sealed record Bar(Traffic Traffic, bool IsSuperCharged);

/// <summary>Traffic as an SVG chart of labelled groups of bars, whose length is their bytes.</summary>
internal static class HtmlChart
{
    private const int LabelWidth = 190;
    private const int LongestBar = 230;
    private const int Width = 530;
    private const int BarPitch = 13;
    private const int Gap = 9;

    public static XElement Draw(IReadOnlyList<(string Label, Bar[] Bars)> groups)
    {
        var most = Math.Max(1, groups.SelectMany(group => group.Bars).Max(bar => bar.Traffic.Bytes));
        var chart = Tag("svg", Set("class", "chart"));
        var y = 0;
        foreach (var (label, bars) in groups)
        {
            var middle = y + (bars.Length * BarPitch / 2) + 4;
            chart.Add(Tag("text", Set("class", "label"), Set("x", LabelWidth - 8), Set("y", middle), label));
            foreach (var bar in bars)
            {
                chart.Add(DrawBar(bar, (int)(LongestBar * bar.Traffic.Bytes / most), y));
                y += BarPitch;
            }

            y += Gap;
        }

        chart.Add(Set("viewBox", $"0 0 {Width} {y}"));
        return chart;
    }

    private static XElement DrawBar(Bar bar, int length, int y) => Tag(
        "g",
        Tag(
            "path",
            Set("class", bar.IsSuperCharged ? "with" : "without"),
            Set("d", $"M{LabelWidth} {y}h{length}v{BarPitch - 2}h{-length}z")),
        Tag(
            "text",
            Set("class", "figure"),
            Set("x", LabelWidth + length + 6),
            Set("y", y + BarPitch - 3),
            $"{bar.Traffic.Messages:n0} / {bar.Traffic.Bytes:n0}"));
}
