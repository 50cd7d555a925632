using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Glr;

/// <summary>Restarts of each node around a GLR, and of the GLR (TS 23.119 clause 7.6).</summary>
internal static class RestorationCases
{
    [Case("7.6.1", "A restarted GLR resets the nodes, and sends each roamer's next update home")]
    public static async Task GlrRestartAsync(GlrScene glr)
    {
        glr.Tester.Operator.Require(OperatorAction.Restart);
        await glr.StartAtBAsync();

        await glr.Tester.Operator.DoAsync(new Order(OperatorAction.Restart, glr.Imsi));
        await glr.ReachAsync();

        await glr.ExpectSoonAsync(() => glr.B.Resets.Count > 0, "the serving node got no reset");
        ExpectFromTheGlr(glr, glr.B.Resets[0]);
        if (!glr.IsPacket)
        {
            var calls = glr.Listen(Operations.ProvideRoamingNumber, () => new() { RoamingNumber = glr.B.Number });
            await glr.Home.CallAsync();
            Expect(calls.Exists(call => call.IsFor(glr.B.Number)), "a call did not reach the VLR of the backup");
        }

        await glr.ExpectHomeAsync(glr.B.UpdateAsync, "the first update after the restart was answered locally");
        await glr.ExpectLocalAsync(glr.A.UpdateAsync, "the second update after the restart");
    }

    [Case("7.6.2", "An HLR's reset affects its own roamers, and no others")]
    public static async Task HlrRestartAsync(GlrScene glr)
    {
        var (restarted, stranger) = (glr.Home.Number, await glr.OtherRoamerAsync());
        await glr.A.UpdateAsync();
        glr.Home.Number = glr.Tester.NumberOf(Part.GsmScf);
        await glr.A.UpdateAsync(retained: null, roamer: stranger);
        var strangersHlr = glr.A.Hlr;

        await glr.Home.SendAsync(Operations.Reset, new() { SendingNodenumber = new() { HlrNumber = restarted } });

        await glr.ExpectSoonAsync(() => glr.A.Resets.Count > 0, "the serving node got no reset");
        var reset = glr.A.Resets[0];
        Expect(Lists(reset, glr.Imsi) != false, "the reset's list leaves the HLR's roamer out");
        Expect(
            !(Lists(reset, stranger) ?? reset.SendingNodenumber.HlrNumber == strangersHlr),
            "the reset also covers another HLR's roamer");
        await glr.ExpectLocalAsync(
            () => glr.B.UpdateAsync(retained: null, roamer: stranger), "the update of another HLR's roamer");
        await glr.ExpectHomeAsync(glr.B.UpdateAsync, "the update of the HLR's roamer was answered locally");
    }

    [Case("7.6.3", "A restarted node gets the data from the cache", PsClause = "7.6.4")]
    public static async Task NodeRestartAsync(GlrScene glr)
    {
        await glr.StartAtBAsync();

        await glr.ExpectLocalAsync(glr.B.UpdateAsync, "the restarted node's update");

        Expect(
            glr.B.Download.Count > 0 && glr.B.Held.Services == glr.A.Held.Services,
            "the node did not get its data again");
    }

    [Case("7.6.3", "restoreData ends at the GLR", In = Domains.Cs)]
    public static async Task RestoreDataAsync(GlrScene glr)
    {
        var atHome = glr.Listen(Operations.RestoreData, () => new() { HlrNumber = glr.Home.Number });
        await glr.StartAtBAsync();

        await glr.B.RestoreDataAsync();

        Expect(atHome.Count == 0, "restoreData went to the home network");
        Expect(
            glr.B.Download.Count > 0 && glr.B.Held.Services == glr.A.Held.Services,
            "the VLR did not get its data again");
    }

    private static void ExpectFromTheGlr(GlrScene glr, ResetArg reset) => Expect(
        reset.SendingNodenumber.HlrNumber == glr.B.Hlr, "the reset has another HLR number than the node was given");

    private static bool? Lists(ResetArg reset, Imsi imsi) => reset.HlrList?.Any(prefix => imsi.StartsWith($"{prefix}"));
}
