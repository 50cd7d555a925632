using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Hlr;

/// <summary>When an HLR cancels the previous node (TS 23.116 clauses 4.1, 5.1, 5.2.3 and 5.3).</summary>
internal static class CancelLocationCases
{
    private const string NotCancelled = "the HLR did not cancel a previous node that lacks Super-Charger";

    [Case("4.1.1", "A Super-Charged previous node is not cancelled", PsClause = "4.1.3")]
    public static async Task MoveWithoutCancelAsync(HlrScene hlr)
    {
        hlr.RequireFreedomNotToCancel();
        await hlr.StartAtAAsync();

        await hlr.B.UpdateAsync();

        await hlr.A.ExpectNoCancelAsync();
    }

    [Case("4.1.1", "A previous node without Super-Charger is cancelled", PsClause = "4.1.3")]
    public static async Task MoveWithCancelAsync(HlrScene hlr)
    {
        hlr.A.SuperCharged = false;
        await hlr.StartAtAAsync();

        await hlr.B.UpdateAsync();

        await hlr.A.ExpectCancelAsync(NotCancelled);
    }

    [Case("4.1.2", "On a return, a Super-Charged previous node is not cancelled", PsClause = "4.1.4")]
    public static async Task ReturnWithoutCancelAsync(HlrScene hlr)
    {
        hlr.RequireFreedomNotToCancel();
        await hlr.StartAtAAsync();
        await hlr.B.UpdateAsync();

        await hlr.A.UpdateAsync(hlr.A.Age);

        await hlr.B.ExpectNoCancelAsync();
    }

    [Case("4.1.2", "On a return, a previous node without Super-Charger is cancelled", PsClause = "4.1.4")]
    public static async Task ReturnWithCancelAsync(HlrScene hlr)
    {
        hlr.B.SuperCharged = false;
        await hlr.StartAtAAsync();
        await hlr.B.UpdateAsync();

        await hlr.A.UpdateAsync(hlr.A.Age);

        await hlr.B.ExpectCancelAsync(NotCancelled);
    }

    [Case("5.1", "The HLR goes by what the node said in the subscriber's last update")]
    public static async Task NodeSupportIsStoredAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();
        hlr.A.SuperCharged = false;
        await hlr.A.UpdateAsync();

        await hlr.B.UpdateAsync();

        await hlr.A.ExpectCancelAsync(NotCancelled);
    }

    [Case("5.2.3.0", "informPreviousNetworkEntity makes the HLR cancel a Super-Charged node")]
    public static async Task InformPreviousAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();

        await hlr.B.UpdateAsync(informPrevious: true);

        await hlr.A.ExpectCancelAsync("the HLR did not inform the previous node");
        Expect(
            hlr.A.Cancels[0].CancellationType != CancellationType.SubscriptionWithdraw,
            "the cancel after a move says that the subscription is withdrawn");
    }

    [Case("5.2.3.0", "With MT Roaming Retry the old VLR is always cancelled", In = Domains.Cs)]
    public static async Task MtRoamingRetryAsync(HlrScene hlr)
    {
        Require(hlr.Tester.Description.MtRoamingRetry == true, "it needs an HLR with mt_roaming_retry on");
        await hlr.StartAtAAsync();

        await hlr.B.UpdateAsync();

        await hlr.A.ExpectCancelAsync("the HLR has MT Roaming Retry, but did not cancel the old VLR");
    }

    [Case("5.2.3.0", "With MT Roaming Forwarding the old VLR is always cancelled", In = Domains.Cs)]
    public static async Task MtRoamingForwardingAsync(HlrScene hlr)
    {
        Require(hlr.Tester.Description.MtRoamingForwarding == true, "it needs an HLR with mt_roaming_forwarding on");
        await hlr.StartAtAAsync();
        hlr.B.AnnouncesForwarding = true;

        await hlr.B.UpdateAsync();

        await hlr.A.ExpectCancelAsync("the HLR has MT Roaming Forwarding, but did not cancel the old VLR");
    }

    [Case("5.2.3.2", "The previous node decides on the cancel, not the new one")]
    public static async Task MoveToConventionalNodeAsync(HlrScene hlr)
    {
        hlr.RequireFreedomNotToCancel();
        await hlr.StartAtAAsync();
        hlr.B.SuperCharged = false;

        await hlr.B.UpdateAsync();

        await hlr.A.ExpectNoCancelAsync();
    }

    [Case("5.3", "A deactivated subscriber is cancelled, and is unknown to a node with retained data")]
    public static async Task DeactivationAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();
        await hlr.B.UpdateAsync();

        await hlr.DeleteAsync();

        await hlr.B.ExpectCancelAsync("the HLR did not cancel the serving node");
        await ExpectErrorAsync(hlr.A.UpdateAsync(hlr.A.Held.Age), "the next update", MapErrors.UnknownSubscriber);
    }

    [Case("5.3", "An age does not register a subscriber that the HLR lacks")]
    public static Task UnknownSubscriberAsync(HlrScene hlr) => ExpectErrorAsync(
        hlr.A.UpdateAsync(AgeIndicator.Draw(hlr.Tester.Random)), "the update", MapErrors.UnknownSubscriber);
}
