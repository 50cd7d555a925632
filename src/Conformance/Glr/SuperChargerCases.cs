using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Glr;

/// <summary>The GLR as the Super-Charged HLR of the visited nodes (TS 23.119 clause 7.13).</summary>
internal static class SuperChargerCases
{
    [Case("7.13.1", "The HLR hears nothing of Super-Charger, and the node gets an age of the GLR's")]
    public static async Task OwnAgeAsync(GlrScene glr)
    {
        glr.A.SuperCharged = true;

        await glr.A.UpdateAsync(PlayedHome.Age);

        Expect(
            glr.Home.Updates is [{ SuperCharger: null }],
            "the update announces Super-Charger, so the HLR may skip its cancel");
        Expect(
            glr.A.Download.TrueForAll(segment => segment.SuperChargerSupportedInHlr != PlayedHome.Age),
            "the HLR's age was passed on");
        Expect(glr.A.Held.Age is not null, "the data came without an age");
    }

    [Case("7.13.2", "A return on the current age needs no download")]
    public static async Task ReturnOnCurrentAgeAsync(GlrScene glr)
    {
        await StartAsync(glr);

        await glr.ExpectLocalAsync(() => glr.A.UpdateAsync(glr.A.Age), "the return");

        Expect(glr.A.Download.Count == 0, "the data was sent although the age is current");
    }

    [Case("7.13.2", "A change makes a new age, which the serving node gets and an old copy lacks")]
    public static async Task ReturnOnStaleAgeAsync(GlrScene glr)
    {
        await StartAsync(glr);
        var old = glr.A.Age;

        await glr.Home.ExtendAsync();
        await glr.ExpectSoonAsync(() => glr.B.Held.IsExtended && glr.B.Age != old, "the serving node got no new age");
        await glr.A.UpdateAsync(old);

        Expect(
            glr.A.Held.IsExtended && glr.A.Age == glr.B.Age,
            "the node with the old copy did not get the data and its age");
    }

    [Case("7.13.4.1", "A Super-Charged node is cancelled only if the new one asks for that")]
    public static async Task CancelOnlyOnRequestAsync(GlrScene glr)
    {
        await StartAsync(glr);
        await glr.ExpectNeverAsync(() => glr.A.Cancels.Count > 0, "a Super-Charged node was cancelled unasked");

        await glr.A.UpdateAsync(glr.A.Age, informPrevious: true);

        await glr.ExpectSoonAsync(() => glr.B.Cancels.Count > 0, "informPreviousNetworkEntity brought no cancel");
    }

    [Case("7.13.3", "The HLR's cancel goes to the serving node alone, and no age outlives it")]
    public static async Task AgeAfterCancelAsync(GlrScene glr)
    {
        await StartAsync(glr);
        var old = glr.A.Age;

        await glr.Home.CancelAsync(CancellationType.UpdateProcedure);
        await glr.ExpectSoonAsync(() => glr.B.Cancels.Count > 0, "the cancel did not reach the serving node");
        glr.Home.Extra = glr.Home.Extension;
        await glr.B.UpdateAsync();
        await glr.A.UpdateAsync(old);

        Expect(glr.A.Cancels.Count == 0, "the node with the dormant copy was cancelled");
        Expect(glr.A.Held.IsExtended, "an age from before the cancel was taken as current");
    }

    private static Task StartAsync(GlrScene glr)
    {
        glr.A.SuperCharged = glr.B.SuperCharged = true;
        return glr.StartAtBAsync();
    }
}
