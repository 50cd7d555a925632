using System.Xml.Linq;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Conform;

/// <summary>The real command against real daemons over TCP, with the least configuration that works.</summary>
[Parallelizable(ParallelScope.All)]
public class ConformCommandTests
{
    private const string Target = "9990001";

    /// <summary>Long waits for what must come, and short ones for what does not come.</summary>
    private const string Timing = "patience: 2m, connect_timeout: 2m, quiet: 100ms";

    [TestCase("hlr", "5.2.3.0-mt-roaming-forwarding-cs", "5.2.3.0-mt-roaming-retry-cs")]
    [TestCase(
        "vlr",
        "5.2.4.1-call-after-restart",
        "5.5-full-store",
        "6.1-previous-node-asked",
        "9.4.1.1-local-move-reported",
        "9.4.3.2-phases-in-restoration")]
    [TestCase("sgsn", "5.5-full-store", "6.3-previous-node-asked", "9.4.1.1-local-move-reported")]
    [TestCase("glr", "7.3.6-pdu-notification-ps", "7.6.1-glr-restart-cs", "7.6.1-glr-restart-ps")]
    public async Task Our_node_passes_and_is_left_empty(string role, params string[] notRun)
    {
        using var folder = new TemporaryFolder();
        var port = FreePorts.Take();
        await using var node = await StartAsync(folder, role, port);

        var run = await ConformAsync(
            folder, role, port, $"conform: {{ {Timing} }}", "--admin", $"{node.Http.BaseAddress}");

        Assert.That(run.ExitCode, Is.Zero, run.Output + run.Error);
        Assert.That(CasesWith(folder, "skipped"), Is.EqualTo(notRun));
        var ran = CasesWith(folder, "system-out").Except(notRun).ToList();
        Assert.That(run.Output, Does.Contain($"{ran.Count} passed, 0 failed, {notRun.Length} not run"));
        Assert.That(ran.Select(id => new FileInfo(folder[$"out/{id}.pcap"]).Length), Is.All.GreaterThan(200));

        var list = role == "hlr" ? "subscribers" : "visitors";
        Assert.That((await node.SendAsync(HttpMethod.Get, $"/v1/{list}"))![list]!.AsArray(), Is.Empty);
        Assert.That(await Tshark.ComplaintsAsync(folder["out/all.pcap"]), Is.Empty);
    }

    [Test]
    public async Task A_node_without_Super_Charger_fails_and_the_capture_shows_why()
    {
        using var folder = new TemporaryFolder();
        var port = FreePorts.Take();
        await using var node = await StartAsync(folder, "hlr", port, "super_charger: false");
        await node.SendAsync(HttpMethod.Put, "/v1/subscribers/001010000000001", new { msisdn = "99970001" });

        // The tester's file is that of a VLR, whose keys it has no use for.
        var run = await ConformAsync(
            folder,
            "hlr",
            port,
            $"data: unused\nadmin: {node.Http.BaseAddress!.Authority}\nauthenticate: true\nconform: {{ {Timing} }}",
            ["--admin", $"{node.Http.BaseAddress}", "--case", "6.5", "--case", "first-visit"]);

        Assert.That(run.ExitCode, Is.EqualTo(1), run.Output + run.Error);
        Assert.That(
            CasesWith(folder, "failure"), Is.EqualTo(new[] { "6.5-age-in-download-cs", "6.5-age-in-download-ps" }));
        Assert.That(run.Output, Does.Contain("3 passed, 2 failed, 0 not run"));
        var updates = await Tshark.FieldsAsync(
            folder["out/6.5-age-in-download-ps.pcap"], "gsm_old.localValue in {2, 23}", "gsm_old.localValue");
        Assert.That(updates.Select(row => row[0]), Is.EqualTo(new[] { "23", "23" }));
        Assert.That(
            (await node.SendAsync(HttpMethod.Get, "/v1/subscribers"))!["subscribers"]!.AsArray(), Has.Count.EqualTo(1));
    }

    [Test]
    public async Task Without_the_admin_API_commands_do_the_actions()
    {
        using var folder = new TemporaryFolder();
        var port = FreePorts.Take();
        await using var node = await StartAsync(folder, "vlr", port);
        folder.Write("update.sh", $$"""
            curl -sSf --noproxy '*' {{node.Http.BaseAddress}}v1/mobiles/$CONFORM_IMSI/location-update \
              -d "{\"area\": \"$CONFORM_AREA\", \"previous_area\": \"$CONFORM_PREVIOUS_AREA\"}" | grep -oE '[0-9a-f]{8}'
            """);

        var run = await ConformAsync(
            folder,
            "vlr",
            port,
            $$"""
            areas: [001-01-1]
            conform: { {{Timing}}, commands: { update_location: sh update.sh, detach: "echo no such phone; exit 3" } }
            """,
            ["--case", "5.4", "--case", "deletion-with-purge", "--case", "csi-inserted"]);

        Assert.That(run.ExitCode, Is.EqualTo(1), run.Output + run.Error);
        Assert.That(run.Output, Does.Match(@"pass .*5\.4-temporary-identities"));
        Assert.That(run.Output, Does.Match(@"not run .*deletion-with-purge .*conform\.commands\.evict"));
        Assert.That(run.Output, Does.Match(@"FAIL .*csi-inserted .*detach ended with status 3: no such phone"));
    }

    [Test]
    public async Task A_link_or_an_admin_API_that_is_not_there_fails_the_run([Values] bool withAdmin)
    {
        using var folder = new TemporaryFolder();
        string[] admin = withAdmin ? ["--admin", $"127.0.0.1:{FreePorts.Take()}"] : [];

        var run = await ConformAsync(folder, "vlr", FreePorts.Take(), "conform: { connect_timeout: 200ms }", admin);

        Assert.That(run.ExitCode, Is.EqualTo(1), run.Output + run.Error);
        Assert.That(CasesWith(folder, "failure"), Is.EqualTo(new[] { "setup-target-answers" }));
        Assert.That(
            run.Output,
            Does.Contain(withAdmin ? "cannot reach" : "\"core\" did not come up").And.Contain("\n0 passed"));
    }

    [TestCase("conform: { quite: 1s }", "5.4", "unknown key \"quite\" in conform")]
    [TestCase("conform: { imsi_prefix: abc }", "5.4", "conform.imsi_prefix must be")]
    [TestCase("", "5.9", "--case 5.9 names no case")]
    public async Task Bad_input_gets_one_line_and_not_the_status_of_a_failed_case(
        string settings, string picked, string complaint)
    {
        using var folder = new TemporaryFolder();

        var run = await ConformAsync(folder, "vlr", FreePorts.Take(), settings, "--case", picked);

        Assert.That((run.ExitCode, run.Output), Is.EqualTo((2, "")));
        Assert.That(run.Error.Trim(), Does.Contain(complaint).And.Not.Contain("\n"));
    }

    private static IEnumerable<string> CasesWith(TemporaryFolder folder, string element) =>
        from testCase in XDocument.Load(folder["out/junit.xml"]).Descendants("testcase")
        where testCase.Element(element) is not null
        select (string)testCase.Attribute("name")!;

    private static Task<Daemon> StartAsync(TemporaryFolder folder, string role, int port, string settings = "")
    {
        const string Serving = "home_networks: [{ imsi: \"00101\", title: \"99901\" }]\nauthenticate: true";
        var ofRole = role switch
        {
            "hlr" => "data: data",
            "glr" => "home_networks: [{ imsi: \"00101\", title: \"99901\" }]\nim_msc_number: \"9990051\"",
            "vlr" => $"{Serving}\nareas: [001-01-1]",
            _ => $"{Serving}\nareas: [001-01-1-1]\ngtp: 127.0.0.1:{FreePorts.Take()}",
        };
        return Daemon.StartAsync(folder, role, LinkedPair.Server(Target, port, $"{ofRole}\n{settings}"));
    }

    private static Task<ProgramResult> ConformAsync(
        TemporaryFolder folder, string role, int port, string settings, params string[] arguments)
    {
        var file = folder.Write("tester.yaml", LinkedPair.Client("9990090", port, settings));
        return Scmap.RunAsync(
            ["conform", role, "--config", file, "--target", Target, "--out", folder["out"], .. arguments]);
    }
}
