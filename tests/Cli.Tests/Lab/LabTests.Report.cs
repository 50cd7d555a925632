using System.Xml.Linq;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Lab;

public partial class LabTests
{
    [Test]
    public async Task The_report_stands_alone_and_has_the_terminals_figures_and_the_captures_messages()
    {
        const string StoredAge = "gsm_map.ms.subscriberDataStored";
        var page = await File.ReadAllTextAsync(folder["report.html"]);
        var body = XElement.Parse(
            page[page.IndexOf("<body>", StringComparison.Ordinal)..page.IndexOf("</html>", StringComparison.Ordinal)]);

        Assert.That(page, Does.Not.Match(@"<script|<link|src=|href=|url\(|@import"));
        Assert.That(TextsOf(body, "figure"), Has.Count.GreaterThan(10));
        Assert.That(TextsOf(body, "figure").Where(figure => !lab.Output.Contains($" {figure} ")), Is.Empty);
        Assert.That(TextsOf(body, "kind").Count(kind => kind == "GTP"), Is.Positive);

        var stage = body.Descendants("section").Single(each => each.Element("h2")!.Value == "Return on stale data");
        var ages = await Tshark.FieldsAsync(Capture, StoredAge, StoredAge);
        var offered = TextsOf(stage, "note").Single(note => note.Contains("stored age"));
        Assert.That(ages.Count(age => offered.Contains(age[0])), Is.Positive);
        Assert.That(stage.Value, Does.Contain("insertSubscriberData"));
    }

    private static List<string> TextsOf(XElement within, string kind) =>
        [.. within.Descendants().Where(each => each.Attribute("class")?.Value == kind).Select(each => each.Value)];
}
