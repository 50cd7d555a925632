using System.Xml;
using System.Xml.Linq;
using SuperChargerMap.Conformance.Running;

namespace SuperChargerMap.Conformance.Reports;

/// <summary>The outcomes in the XML that CI servers read.</summary>
internal static class JUnitReport
{
    public static void Write(string path, Suite suite, IReadOnlyList<Outcome> outcomes) => new XDocument(
        new XElement("testsuites", new XElement(
            "testsuite",
            new XAttribute("name", $"conform {suite.Name}"),
            new XAttribute("tests", outcomes.Count),
            new XAttribute("failures", outcomes.Count(each => each.Verdict == Verdict.Failed)),
            new XAttribute("errors", 0),
            new XAttribute("skipped", outcomes.Count(each => each.Verdict == Verdict.NotRun)),
            Seconds(outcomes[^1].End - outcomes[0].Start),
            outcomes.Select(outcome => TestCase(suite, outcome))))).Save(path);

    private static XElement TestCase(Suite suite, Outcome outcome) => new(
        "testcase",
        new XAttribute("classname", $"{suite.Name}: {outcome.Case.Source}"),
        new XAttribute("name", outcome.Case.Id),
        Seconds(outcome.End - outcome.Start),
        outcome.Reason is { } reason
            ? new XElement(
                outcome.Verdict == Verdict.Failed ? "failure" : "skipped",
                new XAttribute("message", string.Concat(reason.Where(XmlConvert.IsXmlChar))))
            : null,
        new XElement("system-out", outcome.Case.Title));

    private static XAttribute Seconds(TimeSpan time) => new("time", Math.Round(time.TotalSeconds, 3));
}
