using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Hlr;

/// <summary>The HLR's part in the rules of docs/super-charger.md. The standard does not ask for them.</summary>
internal static class ConsistencyCases
{
    [Case("rule1", "No age is used again, even after the subscriber is deleted and added")]
    public static async Task FreshAgeAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();
        List<AgeIndicator> ages = [hlr.A.Age];
        foreach (var step in (Func<Task>[])[() => hlr.ChangeAsync(Profile.Extended), AddAgainAsync, AddAgainAsync])
        {
            await step();
            await hlr.A.UpdateAsync();
            ages.Add(hlr.A.Age);
        }

        Expect(ages.Distinct().Count() == ages.Count, $"the ages were {string.Join(", ", ages)}");

        async Task AddAgainAsync()
        {
            await hlr.DeleteAsync();
            await hlr.AddAsync();
        }
    }

    [Case("rule4", "A download in segments has the age in the last one only")]
    public static async Task AgeComesLastAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync(Profile.Long with { GsmScf = hlr.Tester.NumberOf(Part.GsmScf) });

        var segments = hlr.A.Download;
        Require(segments.Count > 1, "the HLR put the whole download in one insertSubscriberData");
        var first = segments.FindIndex(segment => segment.SuperChargerSupportedInHlr is not null);
        Expect(first >= 0, "the subscriber data came without an age");
        Expect(first == segments.Count - 1, $"the age is in segment {first + 1} of {segments.Count}");
    }

    [Case("rule7", "A change during a download reaches the new node")]
    public static async Task ChangeDuringDownloadAsync(HlrScene hlr)
    {
        hlr.Tester.Operator.Require(OperatorAction.ChangeSubscriber);
        await hlr.AddAsync();
        Task? change = null;
        hlr.A.OnSegment = () =>
        {
            // An HLR may hold the change back until the update is over, so the wait for it has an end.
            change ??= hlr.ChangeAsync(Profile.Extended);
            return hlr.WaitAsync(() => change.IsCompleted, hlr.Tester.Options.Patience / 2);
        };

        var refusal = await ErrorOfAsync(hlr.A.UpdateAsync());
        await (change ?? throw new CaseFailedException("the HLR sent no download"));
        if (refusal is not null)
        {
            await hlr.A.UpdateAsync();
        }

        await hlr.ExpectSoonAsync(
            () => hlr.A.Held.IsExtended, "the node was left with the data from before the change");
    }
}
