using SuperChargerMap.Conformance;
using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Conformance;

/// <summary>The cases fail a node for its fault, and for nothing else.</summary>
public class WrongNodesTests
{
    /// <summary>What the scripted HLR has the services for.</summary>
    private static readonly Suite HlrCases = Suite.Hlr with
    {
        Cases =
        [
            .. Suite.Hlr.Only(["4", "5.1", "service-added", "service-withdrawn", "5.2.2", "inform-previous", "5.2.3.2",
                "6", "rule1"]).Cases.Where(each => each.Domain == "cs"),
        ],
    };

    private static readonly Suite VlrCases = Suite.Vlr.Only(
        ["4", "5.1", "5.2.1", "5.2.2", "5.2.3", "deletion-with-purge", "deletion-without-purge", "5.3", "5.7", "6.5",
            "9.4.4", "rule3", "rule4", "rule5", "rule6"]);

    [TestCase(HlrFault.None)]
    [TestCase(HlrFault.AlwaysSkips, "4.1.2-return-on-stale-data", "5.2.2.2-wrong-age")]
    [TestCase(HlrFault.NeverSkips, "4.1.2-return-on-current-data", "5.2.1-service-added", "5.2.1-service-withdrawn")]
    [TestCase(
        HlrFault.KeepsTheAgeAtAChange,
        "4.1.2-return-on-stale-data",
        "5.2.1-service-added",
        "5.2.1-service-withdrawn",
        "rule1-fresh-age")]
    [TestCase(HlrFault.CountsAgesFromOne, "rule1-fresh-age")]
    [TestCase(
        HlrFault.OmitsTheAge,
        "4.1.2-return-on-current-data",
        "4.1.2-return-on-stale-data",
        "4.1.2-return-with-cancel",
        "4.1.2-return-without-cancel",
        "5.2.1-service-added",
        "5.2.1-service-withdrawn",
        "5.2.2.2-request-for-data",
        "5.2.2.2-wrong-age",
        "6.5-age-in-download",
        "rule1-fresh-age")]
    [TestCase(
        HlrFault.AlwaysCancels,
        "4.1.1-move-without-cancel",
        "4.1.2-return-without-cancel",
        "5.2.3.2-move-to-conventional-node")]
    [TestCase(
        HlrFault.NeverCancels,
        "4.1.1-move-with-cancel",
        "4.1.2-return-with-cancel",
        "5.1-node-support-is-stored",
        "5.2.3.0-inform-previous")]
    public void An_HLR_fails_exactly(HlrFault fault, params string[] cases) => AssertFailsExactly(
        Bench.Run(HlrCases, bench =>
        {
            _ = new ScriptedHlr(bench, fault);
            return Task.FromResult(ScriptedHlr.Options);
        }),
        cases.Select(id => $"{id}-cs"));

    [TestCase(VlrFault.None)]
    [TestCase(VlrFault.MergesDownloads, "rule3-download-replaces")]
    [TestCase(
        VlrFault.NeverOffersItsAge,
        "5.1-age-is-stored",
        "5.2.1-change-brings-age",
        "5.2.2.1-age-is-offered",
        "5.2.3.0-cancel-keeps-data",
        "6.5-age-in-first-segment")]
    [TestCase(VlrFault.AlwaysPurges, "5.1-hlr-support-is-stored", "5.2.4-deletion-without-purge")]
    [TestCase(VlrFault.NeverPurges, "5.1-hlr-support-is-stored", "5.2.4-deletion-with-purge")]
    [TestCase(VlrFault.KeepsDataOfUnknownSubscribers, "5.2.2.1-unknown-subscriber")]
    [TestCase(VlrFault.ServesAfterAFailedUpdate, "5.2.2.1-failed-update")]
    [TestCase(VlrFault.StoresEachSegmentAtOnce, "rule4-broken-download")]
    [TestCase(VlrFault.KeepsTheAgeAtAnAgelessChange, "rule5-ageless-deletion", "rule5-ageless-insertion")]
    [TestCase(VlrFault.TrustsItsRegistration, "rule6-unnoticed-absence")]
    public void A_VLR_fails_exactly(VlrFault fault, params string[] cases) => AssertFailsExactly(
        Bench.Run(VlrCases, bench =>
        {
            _ = new ScriptedVlr(bench, fault);
            return Task.FromResult(ScriptedVlr.Options);
        }),
        cases);

    [Test]
    public void A_target_that_is_absent_or_silent_fails_the_setup_and_passes_nothing([Values] bool silent)
    {
        var outcomes = Bench.Run(Suite.Hlr, bench =>
        {
            if (silent)
            {
                _ = new ScriptedHlr(bench, HlrFault.None);
                bench.Network.Links.Loss = 1;
            }

            return Task.FromResult(ScriptedHlr.Options);
        });

        Assert.That(Bench.With(Verdict.Failed, outcomes), Is.EqualTo(new[] { "setup-target-answers" }));
        Assert.That(Bench.With(Verdict.Passed, outcomes), Is.Empty);
    }

    [Test]
    public void A_target_that_dies_fails_the_run_and_ends_it()
    {
        var outcomes = Bench.Run(HlrCases, bench =>
        {
            _ = new ScriptedHlr(bench, HlrFault.None);
            bench.Teach(OperatorAction.DeleteSubscriber, _ => bench.Network.Links.Detach(new(TestNetwork.HlrCode)));
            return Task.FromResult(ScriptedHlr.Options);
        });

        Assert.That(
            outcomes.Take(3).Select(each => each.Verdict),
            Is.EqualTo(new[] { Verdict.Passed, Verdict.Passed, Verdict.Failed }));
        Assert.That(
            outcomes.Skip(3).Select(each => each.Reason), Is.Not.Empty.And.All.EqualTo("the target cannot be reached"));
    }

    [Test]
    public void A_case_that_lacks_an_action_is_not_run_and_names_the_command()
    {
        var outcomes = Bench.Run(HlrCases.Only(["service-added"]), bench =>
        {
            _ = new ScriptedHlr(bench, HlrFault.None);
            bench.Actions.Remove(OperatorAction.ChangeSubscriber);
            return Task.FromResult(ScriptedHlr.Options);
        });

        Assert.That(outcomes[1].Verdict, Is.EqualTo(Verdict.NotRun));
        Assert.That(outcomes[1].Reason, Does.Contain("conform.commands.change_subscriber"));
    }

    private static void AssertFailsExactly(IReadOnlyList<Outcome> outcomes, IEnumerable<string> cases)
    {
        var reasons = string.Join(
            '\n', outcomes.Where(each => each.Reason is not null).Select(each => $"{each.Case.Id}: {each.Reason}"));
        Assert.That(Bench.With(Verdict.Failed, outcomes), Is.EquivalentTo(cases), reasons);
        Assert.That(Bench.With(Verdict.NotRun, outcomes), Is.Empty, reasons);
    }
}
