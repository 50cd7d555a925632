using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Conformance.Serving;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Vlr;

/// <summary>A call for a mobile of which the VLR has no record (TS 23.116 clause 5.2.4.1).</summary>
internal static class RestorationCases
{
    [Case("5.2.4.1", "A call for a deleted record gets purgedMS")]
    public static Task CallAfterDeletionAsync(VlrScene vlr) => ExpectPurgedMsAsync(vlr, vlr.Mobile);

    [Case("5.2.4.1", "A record lost in a restart is restored, even when another has been deleted since")]
    public static async Task CallAfterRestartAsync(VlrScene vlr)
    {
        vlr.Tester.Operator.Require(OperatorAction.Restart);
        await vlr.Mobile.ArriveAsync();
        await vlr.RestartAsync();
        await ExpectPurgedMsAsync(vlr, await vlr.AddMobileAsync());

        var restoration = await ExpectRestorationAsync(vlr);

        Expect(restoration.AsksForData, $"restoreData {restoration} instead of asking for the data");
    }

    [Case("9.4.3.2", "restoreData announces the same CAMEL phases as an update")]
    public static async Task PhasesInRestorationAsync(VlrScene vlr)
    {
        vlr.Tester.Operator.Require(OperatorAction.Restart);
        var update = await vlr.Mobile.ArriveAsync();
        vlr.Mobile.RequireCamel();
        await vlr.RestartAsync();

        var phases = (await ExpectRestorationAsync(vlr)).CamelPhases;

        Expect(update.HasPhases(phases), $"the update has the phases {update.CamelPhases}, restoreData \"{phases}\"");
    }

    private static async Task ExpectPurgedMsAsync(VlrScene vlr, Mobile mobile)
    {
        await mobile.ArriveAsync();
        await mobile.DoAsync(OperatorAction.Evict);

        var error = await ExpectErrorAsync(
            vlr.AskForRoamingNumberAsync(mobile), "provideRoamingNumber", MapErrors.AbsentSubscriber);

        var reason = (error.Parameter as AbsentSubscriberParam)?.AbsentSubscriberReason;
        Expect(reason == AbsentSubscriberReason.PurgedMs, $"the reason is \"{reason}\" instead of purgedMS");
    }

    private static async Task<HeardUpdate> ExpectRestorationAsync(VlrScene vlr)
    {
        var mobile = vlr.Mobile;
        var error = await ErrorOfAsync(vlr.AskForRoamingNumberAsync(mobile));
        Expect(error is null, $"after a restart, provideRoamingNumber got {error?.Error.Name}");
        if (await vlr.WaitAsync(() => mobile.Restorations.Count > 0, vlr.Tester.Options.Patience))
        {
            return mobile.Restorations[0];
        }

        Require(
            await ErrorOfAsync(vlr.AskAboutAsync(mobile.Imsi)) is not null, "the VLR kept its record over the restart");
        throw new CaseFailedException("the VLR has lost the record, but sent no restoreData");
    }
}
