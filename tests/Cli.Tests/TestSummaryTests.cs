using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests;

/// <summary>The last lines of ./test, which decide whether a run counts as good.</summary>
public sealed class TestSummaryTests
{
    private const string Passed = """<UnitTestResult testName="A" outcome="Passed" />""";
    private const string Failed = """<UnitTestResult testName="B(&quot;x&quot;)" outcome="Failed">""";
    private const string Skipped = """
        <UnitTestResult testName="C" outcome="NotExecuted">
          <Message>no corpus</Message>
        """;

    [TestCase($"{Passed}\n{Skipped}", 0, 0, 0, "skipped: C: no corpus", "1 passed, 0 failed, 1 skipped")]
    [TestCase($"{Passed}\n{Failed}", 0, 1, 1, "failed: B(\"x\")", "1 passed, 1 failed, 0 skipped")]
    [TestCase(Passed, 0, 1, 1, "failed: the test run broke off", "1 passed, 1 failed, 0 skipped")]
    [TestCase(Passed, 1, 0, 1, "1 passed", "1 passed, 1 failed, 0 skipped")]
    [TestCase("", 0, 0, 1, "failed: no test was selected", "0 passed, 1 failed, 0 skipped")]
    public async Task Any_kind_of_failure_shows_in_the_count_and_the_exit_code(
        string trx, int failedSteps, int testsStatus, int exitCode, string first, string last)
    {
        var script = Path.Combine(Checkout.Root, "scripts", "summary.awk");

        var result = await Programs.RunAsync(
            "awk", ["-v", $"failed_steps={failedSteps}", "-v", $"tests_status={testsStatus}", "-f", script], trx);

        Assert.That(result.Lines[0], Does.StartWith(first));
        Assert.That((result.Lines[^1], result.ExitCode), Is.EqualTo((last, exitCode)));
    }
}
