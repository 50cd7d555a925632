using SuperChargerMap.Conformance;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Conformance;

/// <summary>The cases of <c>scmap conform</c> against our own nodes.</summary>
public class OurNodesTests
{
    private const string Small = "capacity: 8";

    [TestCaseSource(nameof(Cases))]
    public void The_node_passes(string kind, string id)
    {
        var settings = kind switch
        {
            "hlr" when id.Contains("mt-roaming-retry", StringComparison.Ordinal) => "mt_roaming_retry: true",
            "hlr" when id.Contains("mt-roaming-forwarding", StringComparison.Ordinal) => "mt_roaming_forwarding: true",
            "hlr" => "",
            _ => Small,
        };

        var outcomes = Bench.Run(SuiteOf(kind).Only([id]), settings);

        Assert.That(outcomes.Select(outcome => outcome.Reason), Is.All.Null);
        Assert.That(Bench.With(Verdict.Passed, outcomes), Does.Contain(id));
    }

    [TestCase("vlr", "authenticate: true")]
    [TestCase("sgsn", "authenticate: true")]
    [TestCase("vlr", "mt_roaming_forwarding: true\nmt_roaming_retry: true")]
    public void A_serving_node_passes_the_whole_suite_with(string kind, string settings) => Assert.That(
        Bench.Run(SuiteOf(kind), $"{Small}\n{settings}").Where(outcome => outcome.Verdict != Verdict.Passed)
            .Select(outcome => $"{outcome.Case.Id}: {outcome.Reason}"),
        Is.Empty);

    [Test]
    public void An_HLR_that_must_always_cancel_is_not_asked_to_spare_a_VLR()
    {
        var outcomes = Bench.Run(Suite.Hlr, "mt_roaming_retry: true\nmt_roaming_forwarding: true");

        Assert.That(Bench.With(Verdict.Failed, outcomes), Is.Empty);
        Assert.That(Bench.With(Verdict.NotRun, outcomes), Is.EqualTo(new[]
        {
            "4.1.1-move-without-cancel-cs", "4.1.2-return-without-cancel-cs", "5.2.3.2-move-to-conventional-node-cs",
        }));
    }

    [Test]
    public void A_node_without_CAMEL_fails_nothing_and_runs_no_case_of_TS_23_078([Values("vlr", "sgsn")] string kind)
    {
        var outcomes = Bench.Run(SuiteOf(kind), "camel_phases: [1]");

        Assert.That(Bench.With(Verdict.Failed, outcomes), Is.Empty);
        Assert.That(Bench.With(Verdict.Passed, outcomes), Has.None.StartsWith("9.4"));
    }

    [Test]
    public void An_HLR_without_Super_Charger_fails_where_the_feature_shows()
    {
        var outcomes = Bench.Run(Suite.Hlr, TwoVlrs.Conventional);

        Assert.That(Bench.With(Verdict.Failed, outcomes), Is.SupersetOf(new[]
        {
            "4.1.1-move-without-cancel-cs", "4.1.2-return-on-current-data-cs", "4.1.3-move-without-cancel-ps",
            "4.1.4-return-on-current-data-ps", "5.2.1-service-added-cs", "5.2.2.2-request-for-data-ps",
            "5.2.3.2-move-to-conventional-node-cs", "6.5-age-in-download-cs", "6.5-age-in-download-ps",
        }));

        // What is left is TS 29.002 without the feature, which clause 5.7 asks of such an HLR.
        Assert.That(Bench.With(Verdict.Passed, outcomes), Is.SupersetOf(new[]
        {
            "4.1.1-first-visit-cs", "4.1.3-first-visit-ps", "4.1.1-move-with-cancel-cs", "5.2.2.2-conventional-node-cs",
            "5.3-deactivation-cs", "5.3-unknown-subscriber-ps", "9.4.4.1-csi-deleted-cs", "9.4.4.2-csi-downloaded-ps",
        }));
    }

    [TestCase("vlr", "4.1.1-first-visit", "4.1.2-return-on-current-data", "6.1-request-for-data")]
    [TestCase("sgsn", "4.1.3-first-visit", "4.1.4-return-on-current-data", "6.3-request-for-data")]
    public void A_serving_node_without_Super_Charger_fails_where_the_feature_shows(
        string kind, string firstVisit, string returning, string announcing)
    {
        var outcomes = Bench.Run(SuiteOf(kind), TwoVlrs.Conventional);

        Assert.That(Bench.With(Verdict.Failed, outcomes), Is.SupersetOf(new[]
        {
            returning, announcing, "5.1-age-is-stored", "5.2.2.1-age-is-offered", "5.2.3.0-cancel-keeps-data",
            "5.2.4-deletion-without-purge", "5.5-move-keeps-data", "5.7-conventional-hlr",
        }));
        Assert.That(Bench.With(Verdict.Passed, outcomes), Is.SupersetOf(new[]
        {
            firstVisit, "5.2.3.1-cancel-ends-service", "5.2.4-deletion-with-purge", "5.3-deactivation",
            "5.4-temporary-identities", "9.4.1.1-arrival-reported", "9.4.4.2-csi-inserted",
        }));
    }

    [Test]
    public void A_GLR_without_Super_Charger_fails_clause_7_13_alone()
    {
        var outcomes = Bench.Run(Suite.Glr, TwoVlrs.Conventional);

        Assert.That(
            Bench.With(Verdict.Failed, outcomes),
            Is.EqualTo(Suite.Glr.Only(["7.13"]).Cases.Select(each => each.Id)));
    }

    [Test]
    public void A_GLR_that_sends_every_update_home_fails_where_the_cache_shows() => Assert.That(
        Bench.With(Verdict.Failed, Bench.Run(Suite.Glr, "confirm_after: 1ms")),
        Is.SupersetOf(new[] { "7.2.1.1.2-later-update-cs", "7.3.1.2-later-update-ps", "7.6.3-node-restart-cs" }));

    [Test]
    public async Task Wireshark_finds_no_fault_in_a_run([Values("hlr", "vlr", "sgsn", "glr")] string kind)
    {
        using var folder = new TemporaryFolder();
        var capture = folder["run.pcap"];

        var settings = kind is "hlr" or "glr" ? "" : "authenticate: true";
        Bench.Run(SuiteOf(kind), settings, network => network.Wire.WriteCapture(capture));

        Assert.That(await Tshark.FieldsAsync(capture, "gsm_map", "frame.number"), Has.Length.GreaterThan(200));
        Assert.That(await Tshark.ComplaintsAsync(capture), Is.Empty);
    }

    private static Suite SuiteOf(string kind) => Suite.All.Single(suite => suite.Name == kind);

    private static IEnumerable<string[]> Cases() =>
        from suite in Suite.All
        from each in suite.Cases
        select new[] { suite.Name, each.Id };
}
