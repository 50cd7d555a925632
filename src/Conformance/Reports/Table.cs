using SuperChargerMap.Conformance.Running;

namespace SuperChargerMap.Conformance.Reports;

/// <summary>Prints a row for each case as it ends.</summary>
internal sealed class Table(TextWriter output, Suite suite)
{
    private const int NarrowestId = 20;

    private readonly int idWidth = Math.Max(NarrowestId, suite.Cases.Max(each => each.Id.Length));

    public static string Summary(IReadOnlyList<Outcome> outcomes) =>
        $"{outcomes.Count(each => each.Verdict == Verdict.Passed)} passed, "
        + $"{outcomes.Count(each => each.Verdict == Verdict.Failed)} failed, "
        + $"{outcomes.Count(each => each.Verdict == Verdict.NotRun)} not run";

    public void PrintHead() => Print("RESULT", "SOURCE", "CASE", "REQUIREMENT, OR WHAT WENT WRONG");

    public void Print(Outcome outcome)
    {
        var verdict = outcome.Verdict switch
        {
            Verdict.Passed => "pass",
            Verdict.Failed => "FAIL",
            _ => "not run",
        };
        Print(verdict, outcome.Case.Source, outcome.Case.Id, outcome.Reason ?? outcome.Case.Title);
    }

    private void Print(string verdict, string source, string id, string text) =>
        output.WriteLine($"{verdict,-7}  {source,-9}  {id.PadRight(idWidth)}  {text.ReplaceLineEndings(" ")}");
}
