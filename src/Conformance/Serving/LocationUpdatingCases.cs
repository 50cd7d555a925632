using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;
using static SuperChargerMap.Conformance.Serving.HlrReply;

namespace SuperChargerMap.Conformance.Serving;

/// <summary>A serving node's updates (TS 23.116 clauses 4.1, 5.1, 5.2.1, 5.2.2.1, 5.7 and 6).</summary>
internal static class LocationUpdatingCases
{
    [Case("4.1.1", "A mobile without a record is registered at the HLR", PsClause = "4.1.3")]
    public static async Task FirstVisitAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();

        await node.Mobile.ExpectServedAsync("after the update");
    }

    [Case("4.1.2", "A mobile with retained data is registered without a download", PsClause = "4.1.4")]
    public static async Task ReturnOnCurrentDataAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync();

        await node.Mobile.ArriveAsync(Skip);

        await node.Mobile.ExpectServedAsync("after an update without a download");
    }

    [Case("5.1", "The age is stored as it came, whatever its length")]
    public static async Task AgeIsStoredAsync(ServingScene node)
    {
        foreach (var age in ((string[])["00", "0000000000ff", "ffffffffffff"]).Select(AgeIndicator.Parse))
        {
            await node.Mobile.ArriveAsync(Download(age));
            await node.Mobile.LeaveAsync();
            await node.Mobile.ExpectOfferAsync(age, "on the return");
            await node.Mobile.LeaveAsync();
        }
    }

    [Case("5.2.1", "The age that comes with a change replaces the stored one")]
    public static async Task ChangeBringsAgeAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();

        await node.Mobile.ChangeAsync(new() { Msisdn = node.Tester.DrawMsisdn() }, Ages.Second);

        await node.Mobile.LeaveAsync();
        await node.Mobile.ExpectOfferAsync(Ages.Second, "after a change");
    }

    [Case("5.2.2.1", "The age of retained data is offered, also after an update without a download")]
    public static async Task AgeIsOfferedAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync();

        var update = await node.Mobile.ArriveAsync(Skip);
        Expect(update.Age == Ages.First, $"on the return, the update {update}");

        await node.Mobile.LeaveAsync();
        await node.Mobile.ExpectOfferAsync(Ages.First, "on the second return");
    }

    [Case("5.2.2.1", "Without a download the retained data is used")]
    public static async Task RetainedDataIsUsedAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync(node.Marker(1));

        await node.Mobile.ArriveAsync(Skip);

        await node.Mobile.ExpectServiceKeyAsync(1, "the retained CSI is not in use");
    }

    [Case("5.2.2.1", "A download takes the place of the retained data")]
    public static async Task DownloadIsUsedAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync(node.Marker(1));

        await node.Mobile.ArriveAsync(Download(Ages.Second, node.Marker(2)));

        await node.Mobile.ExpectServiceKeyAsync(2, "the downloaded CSI is not in use");
    }

    [Case("5.2.2.1", "After a failed update the retained data is not valid")]
    public static async Task FailedUpdateAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync();

        await node.Mobile.ArriveAsync(Refusal(MapErrors.SystemFailure));

        await node.Mobile.ExpectNotServedAsync("after a failed update");
        await node.Mobile.ArriveAsync(request: new MobileUpdate(node.Area, node.Area, "attach"));
    }

    [Case("5.2.2.1", "unknownSubscriber deletes the retained data")]
    public static Task UnknownSubscriberAsync(ServingScene node) =>
        ExpectDeletionAsync(node.Mobile, Refusal(MapErrors.UnknownSubscriber));

    [Case("5.2.2.1", "roamingNotAllowed deletes the retained data")]
    public static Task RoamingNotAllowedAsync(ServingScene node) => ExpectDeletionAsync(node.Mobile, Refusal(
        MapErrors.RoamingNotAllowed,
        new RoamingNotAllowedParam { RoamingNotAllowedCause = RoamingNotAllowedCause.PlmnRoamingNotAllowed }));

    [Case("5.7", "An HLR without Super-Charger works, and is still told of the support")]
    public static async Task ConventionalHlrAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync(Download(age: null));
        await node.Mobile.ExpectServedAsync("after a download without an age");
        await node.Mobile.LeaveAsync();

        await node.Mobile.ExpectRequestForDataAsync("after a download without an age");
    }

    [Case("6.1", "Without a record the update asks for the data", PsClause = "6.3")]
    public static Task RequestForDataAsync(ServingScene node) =>
        node.Mobile.ExpectRequestForDataAsync("without a record");

    [Case("6.1", "If the previous node was not asked, the HLR is to inform it", PsClause = "6.3")]
    public static async Task PreviousNodeNotAskedAsync(ServingScene node)
    {
        var update = await node.Mobile.ArriveAsync();

        Expect(update.InformPrevious, "the update lacks informPreviousNetworkEntity");
    }

    [Case("6.1", "If the previous node was asked, it is informed only for MT Roaming Forwarding", PsClause = "6.3")]
    public static async Task PreviousNodeAskedAsync(ServingScene node)
    {
        var request = new MobileUpdate(node.Area, node.PlayNeighbour(), Tmsi: new(node.IsPacket ? 0xC000_0001 : 1));

        var update = await node.Mobile.ArriveAsync(request: request);

        var due = !node.NeighbourWasAsked || update.AnnouncesForwarding;
        Expect(update.InformPrevious == due, $"the update {(due ? "lacks" : "has")} informPreviousNetworkEntity");
        Require(node.NeighbourWasAsked, "the node did not ask its neighbour");
    }

    [Case("6.5", "The age is taken from any segment of a download, also of one sent in a burst")]
    public static async Task AgeInFirstSegmentAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync(Download(Ages.First) with { Burst = true });
        await node.Mobile.LeaveAsync();

        await node.Mobile.ExpectOfferAsync(Ages.First, "on the return");
    }

    private static async Task ExpectDeletionAsync(Mobile mobile, HlrReply refusal)
    {
        await mobile.VisitAsync();

        await mobile.ArriveAsync(refusal);

        await mobile.ExpectRequestForDataAsync($"after {refusal.Error!.Error.Name}");
    }
}
