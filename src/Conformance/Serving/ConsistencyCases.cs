using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;
using static SuperChargerMap.Conformance.Serving.HlrReply;

namespace SuperChargerMap.Conformance.Serving;

/// <summary>A serving node's part in the rules of docs/super-charger.md. The standard does not ask for them.</summary>
internal static class ConsistencyCases
{
    [Case("rule3", "A service that was withdrawn while the mobile was away is gone after the download")]
    public static async Task DownloadReplacesAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync(node.Marker(1));

        await node.Mobile.ArriveAsync(Download(Ages.Second));

        await node.Mobile.ExpectServiceKeyAsync(
            null, "the download was merged into the retained data: its CSI lives on");
    }

    [Case("rule4", "The age of a download whose update fails is not stored")]
    public static async Task BrokenDownloadAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync();

        await node.Mobile.ArriveAsync(
            Download(Ages.Second) with { Burst = true, Error = new(MapErrors.SystemFailure) });

        var update = await node.Mobile.ArriveAsync();
        Expect(update.Age != Ages.Second, "the node offers the age of a download that may not have been whole");
    }

    [Case("rule5", "An insertion without an age drops the age")]
    public static async Task AgelessInsertionAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();

        await node.Mobile.ChangeAsync(new() { Msisdn = node.Tester.DrawMsisdn() }, age: null);

        await node.Mobile.LeaveAsync();
        await node.Mobile.ExpectRequestForDataAsync("after a change without an age");
    }

    [Case("rule5", "A deletion that no age follows drops the age")]
    public static async Task AgelessDeletionAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();

        await node.Hlr.SendAsync(
            Operations.DeleteSubscriberData,
            new() { Imsi = node.Mobile.Imsi, BasicServiceList = [new() { ExtTeleservice = Octets.FromHex("22") }] });

        await node.Mobile.LeaveAsync();
        await node.Mobile.ExpectRequestForDataAsync("after a deletion");
    }

    [Case("rule6", "A mobile from another area causes an update, though the node never heard that it left")]
    public static async Task UnnoticedAbsenceAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();

        await node.Mobile.ArriveAsync(Download(Ages.Second));
    }

    [Case("rule7", "A change that overtakes the update's result is refused or applied, never lost")]
    public static async Task ChangeOvertakesResultAsync(ServingScene node)
    {
        var acknowledged = false;

        await node.Mobile.ArriveAsync(Download(Ages.First, node.Marker(1)) with { BeforeEnd = ChangeAsync });

        await node.Mobile.ExpectServiceKeyAsync(acknowledged ? 2 : 1, "the node does not hold what it acknowledged");

        async Task ChangeAsync() => acknowledged =
            await ErrorOfAsync(node.Mobile.ChangeAsync(node.Hlr.InsertionOf(node.Marker(2)), Ages.Second)) is null;
    }
}
