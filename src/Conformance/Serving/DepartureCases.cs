using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;
using static SuperChargerMap.Conformance.Serving.HlrReply;

namespace SuperChargerMap.Conformance.Serving;

/// <summary>How a registration and a record end (TS 23.116 clauses 5.1 and 5.2.3 to 5.5).</summary>
internal static class DepartureCases
{
    private const int MostRecordsToFill = 50;

    [Case("5.1", "Whether the HLR has Super-Charger is stored for each subscriber")]
    public static async Task HlrSupportIsStoredAsync(ServingScene node)
    {
        var conventional = await node.AddMobileAsync();
        await node.Mobile.VisitAsync();
        await conventional.ArriveAsync(Download(age: null));
        await node.Mobile.ArriveAsync(Skip);

        await conventional.DoAsync(OperatorAction.Evict);
        await conventional.ExpectPurgeAsync();
        await node.Mobile.DoAsync(OperatorAction.Evict);
        await node.Mobile.ExpectNoPurgeAsync();
    }

    [Case("5.2.3.0", "A cancel after a move leaves the data")]
    public static async Task CancelKeepsDataAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync();

        await node.Mobile.ExpectOfferAsync(Ages.First, "after a cancel");
    }

    [Case("5.2.3.1", "A cancel is answered, and ends the registration")]
    public static async Task CancelEndsServiceAsync(ServingScene node)
    {
        await node.Mobile.VisitAsync();

        await node.Mobile.ExpectNotServedAsync("after a cancel");
    }

    [Case("5.2.4", "Deleting a record sends no purgeMS to a Super-Charged HLR")]
    public static async Task DeletionWithoutPurgeAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();

        await node.Mobile.DoAsync(OperatorAction.Evict);

        await node.Mobile.ExpectNoPurgeAsync();
    }

    [Case("5.2.4", "Deleting a record sends purgeMS to an HLR without Super-Charger")]
    public static async Task DeletionWithPurgeAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync(Download(age: null));

        await node.Mobile.DoAsync(OperatorAction.Evict);

        await node.Mobile.ExpectPurgeAsync();
    }

    [Case("5.2.4.2", "A short message for a deleted record finds the mobile purged or unidentified")]
    public static async Task MessageAfterDeletionAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();
        await node.Mobile.DoAsync(OperatorAction.Evict);

        var error = await ExpectErrorAsync(
            node.Mobile.SendTextAsync(), "the message", MapErrors.AbsentSubscriberSm, MapErrors.UnidentifiedSubscriber);

        // TS 23.040 table 1a: MS purged for GPRS, and for non-GPRS.
        var diagnostic = (error.Parameter as AbsentSubscriberSmParam)?.AbsentSubscriberDiagnosticSm;
        Expect(
            error.Error.Code == MapErrors.UnidentifiedSubscriber.Code || diagnostic == (node.IsPacket ? 8 : 4),
            $"the diagnostic is \"{diagnostic}\", which will not mark the mobile as purged");
    }

    [Case("5.3", "The cancel of a deactivated subscriber ends the registration")]
    public static async Task DeactivationAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();

        await node.Mobile.LeaveAsync(CancellationType.SubscriptionWithdraw);

        await node.Mobile.ExpectNotServedAsync("after the subscription was withdrawn");
    }

    [Case("5.4", "Mobiles that come and go without a cancel never share a temporary identity")]
    public static async Task TemporaryIdentitiesAsync(ServingScene node)
    {
        var staying = node.Mobile;
        await staying.ArriveAsync();
        for (var passed = 0; passed < 3; passed++)
        {
            var passing = await node.AddMobileAsync();
            await passing.ArriveAsync();
            await ExpectIdentifiedAsync(node, passing);
        }

        await ExpectIdentifiedAsync(node, staying);
    }

    [Case("5.5", "The data stays when a neighbour takes the mobile over")]
    public static async Task MoveKeepsDataAsync(ServingScene node)
    {
        await node.Mobile.ArriveAsync();

        await ExpectIdentifiedAsync(node, node.Mobile);

        await node.Mobile.ExpectOfferAsync(Ages.First, "after a move to a neighbour");
    }

    [Case("5.5", "A store full of retained data makes room for a new mobile")]
    public static async Task FullStoreAsync(ServingScene node)
    {
        var capacity = node.Tester.Description.Capacity;
        Require(capacity <= MostRecordsToFill, $"it needs a node with a capacity of at most {MostRecordsToFill}");
        for (var filled = 0; filled < capacity; filled++)
        {
            await (await node.AddMobileAsync()).VisitAsync();
        }

        await node.Mobile.ArriveAsync();

        await node.Mobile.ExpectServedAsync("with the store full");
    }

    private static async Task ExpectIdentifiedAsync(ServingScene node, Mobile mobile)
    {
        var tmsi = mobile.Tmsi ?? throw new NotRunException("it needs the TMSI, which the update did not give");
        var holder = await node.IdentifyAsync(tmsi);
        Expect(
            holder == mobile.Imsi,
            $"{tmsi} was given to {mobile.Imsi}, but stands for {holder?.ToString() ?? "nobody"}");
    }
}
