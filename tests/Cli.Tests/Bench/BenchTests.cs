using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Bench;

public class BenchTests
{
    [Test]
    public async Task A_tiny_benchmark_verifies_its_answers_gives_its_verdicts_and_leaves_nothing_behind()
    {
        using var folder = new TemporaryFolder();
        await using var postgres = await PostgresServer.CreateAsync(FreePorts.Take());

        var result = await Scmap.RunAsync(
            "bench", "--seconds", "0.1", "--subscribers", "1000", "--folder", folder.Path,
            "--only", "gsup", "--only", "auth", "--only", "latency", "--only", "memory", "--only", "import",
            "--database", postgres.Url("postgres"));

        Assert.That(result.ExitCode, Is.Zero, result.Error);
        string[] works = ["GSUP", "Milenage", "echo", "conventional", "p99", "Allocation", "retained", "Import"];
        foreach (var work in works)
        {
            Assert.That(result.Lines, Has.Some.Match($@"{work}.*\| (met|missed|skipped) \|$"));
        }

        Assert.That(result.Output, Does.Not.Contain("NaN").And.Not.Contain("| 0.0 bytes"));
        Assert.That(Directory.GetFileSystemEntries(folder.Path), Is.Empty);
        Assert.That(result.Output, Does.Match(@"[1-9]\d* bytes of log for each update"));
        Assert.That(await postgres.QueryAsync("postgres", @"\dn scmap*"), Is.Empty);
    }
}
