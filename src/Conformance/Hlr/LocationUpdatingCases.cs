using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Hlr;

/// <summary>When an HLR sends the subscriber data (TS 23.116 clauses 4.1, 5.2.2.2 and 6.5).</summary>
internal static class LocationUpdatingCases
{
    [Case("4.1.1", "A node without data gets a download", PsClause = "4.1.3")]
    public static async Task FirstVisitAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();

        Expect(hlr.A.Held.Msisdn?.Digits == $"{hlr.Msisdn}", "the update succeeded without the subscriber's MSISDN");
    }

    [Case("4.1.2", "A node whose retained data is current gets no download", PsClause = "4.1.4")]
    public static async Task ReturnOnCurrentDataAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();
        await hlr.B.UpdateAsync();

        await hlr.A.UpdateAsync(hlr.A.Age);

        Expect(hlr.A.Download.Count == 0, "the HLR sent the data although the node offered the current age");
    }

    [Case("4.1.2", "A node whose retained data is out of date gets a download", PsClause = "4.1.4")]
    public static async Task ReturnOnStaleDataAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();
        await hlr.B.UpdateAsync();
        await hlr.ChangeAsync(Profile.Extended);

        await hlr.A.UpdateAsync(hlr.A.Age);

        Expect(hlr.A.Download.Count > 0, "the HLR skipped the download although the data had changed");
        Expect(hlr.A.Held.IsExtended, $"the download lacks the added service: {hlr.A.Held.Services}");
    }

    [Case("5.2.2.2", "An age that is not the current one gets the data and the current age")]
    public static async Task WrongAgeAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();
        var wrong = Below(hlr.A.Age);

        await hlr.B.UpdateAsync(wrong);

        Expect(hlr.B.Download.Count > 0, $"the HLR took the age {wrong} for {hlr.A.Age}");
        Expect(hlr.B.Age != wrong, "the HLR sent the wrong age back");
    }

    [Case("5.2.2.2", "A request for the data is met, even from the node that has just had it")]
    public static async Task RequestForDataAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();

        await hlr.A.UpdateAsync(retained: null);

        Expect(hlr.A.Download.Count > 0, "the HLR ignored sendSubscriberData");
        Expect(hlr.A.Held.Age is not null, "the second download came without an age");
    }

    [Case("5.2.2.2", "A node without Super-Charger gets the data at each visit")]
    public static async Task ConventionalNodeAsync(HlrScene hlr)
    {
        hlr.A.SuperCharged = false;
        await hlr.StartAtAAsync();
        await hlr.B.UpdateAsync();

        await hlr.A.UpdateAsync();

        Expect(hlr.A.Download.Count > 0, "the HLR skipped the download for a node without Super-Charger");
    }

    [Case("6.5", "A download to a Super-Charged node has one age")]
    public static async Task AgeInDownloadAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync();

        var ages = hlr.A.Download.Select(segment => segment.SuperChargerSupportedInHlr).OfType<AgeIndicator>();
        Expect(ages.Any(), "no insertSubscriberData had superChargerSupportedInHLR");
        Expect(ages.Distinct().Count() == 1, $"one download had the ages {string.Join(", ", ages)}");
    }

    /// <summary>An HLR whose ages are times may take any later one as current, so the wrong age is lower.</summary>
    private static AgeIndicator Below(AgeIndicator age)
    {
        var octets = age.CopyTo(stackalloc byte[AgeIndicator.MaxLength]);
        octets[Math.Max(octets.LastIndexOfAnyExcept((byte)0), 0)]--;
        return AgeIndicator.From(octets)!.Value;
    }
}
