using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.MapCodec;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Hlr;

/// <summary>What an HLR does when the data changes (TS 23.116 clause 5.2.1, TS 23.078 clause 9.4.4).</summary>
internal static class ModificationCases
{
    private const byte CallForwardingUnconditional = 0x21;

    [Case("5.2.1", "An added service reaches the serving node with the new age")]
    public static Task ServiceAddedAsync(HlrScene hlr) => ChangeAsync(hlr, Profile.Basic, Profile.Extended);

    [Case("5.2.1", "A withdrawal reaches the serving node with the new age")]
    public static Task ServiceWithdrawnAsync(HlrScene hlr) => ChangeAsync(hlr, Profile.Extended, Profile.Basic);

    [Case("5.2.1", "The subscriber's own change to a supplementary service makes a new age", In = Domains.Cs)]
    public static async Task OwnServiceChangeAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync(Profile.Basic with { CfuProvisioned = true });
        var retained = hlr.A.Age;
        await hlr.B.UpdateAsync();

        var subscriber = AddressString.Of(hlr.Imsi);
        await hlr.Tester.Map.CallAsync(
            Operations.RegisterSs,
            hlr.Hlr,
            new() { SsCode = [CallForwardingUnconditional], ForwardedToNumber = hlr.Tester.DrawMsisdn() },
            hlr.B.Calling with { DestinationReference = subscriber, OriginationReference = hlr.B.Number });
        await hlr.A.UpdateAsync(retained);

        Expect(hlr.A.Download.Count > 0, "the HLR took the age from before registerSS as current");
    }

    [Case("9.4.4.2", "The M-CSI or MG-CSI goes out with its address, service key and triggers")]
    public static async Task CsiDownloadedAsync(HlrScene hlr)
    {
        var scf = hlr.Tester.NumberOf(Part.GsmScf);
        await hlr.StartAtAAsync(Profile.Basic with { GsmScf = scf });

        var csi = hlr.A.Held.Csi ?? throw new CaseFailedException("the download has no CSI for mobility management");
        Expect(csi.GsmScf.Digits == $"{scf}", $"the gsmSCF address is {csi.GsmScf} instead of {scf}");
        Expect(csi.ServiceKey == Profile.ServiceKey, $"the service key is {csi.ServiceKey}");
        Expect(csi.Triggers.SequenceEqual([MmCodes.In(hlr.IsPacket).Attach]), "the triggers are not just the attach");
    }

    [Case("9.4.4.1", "A withdrawn M-CSI or MG-CSI is deleted at the serving node")]
    public static async Task CsiDeletedAsync(HlrScene hlr)
    {
        await hlr.StartAtAAsync(Profile.Basic with { GsmScf = hlr.Tester.NumberOf(Part.GsmScf) });
        Expect(hlr.A.Held.Csi is not null, "the download has no CSI for mobility management");

        await hlr.ChangeAsync(Profile.Basic);

        await hlr.ExpectSoonAsync(() => hlr.A.Held.Csi is null, "no deleteSubscriberData withdrew the CSI");
    }

    private static async Task ChangeAsync(HlrScene hlr, Profile before, Profile after)
    {
        await hlr.StartAtAAsync(before);
        var (held, old) = (hlr.A.Held, hlr.A.Age);

        await hlr.ChangeAsync(after);

        var extended = ReferenceEquals(after, Profile.Extended);
        await hlr.ExpectSoonAsync(() => held.IsExtended == extended, "the change did not reach the serving node");
        await hlr.ExpectSoonAsync(() => held.Age != old, "the change brought no new age");
        await hlr.B.UpdateAsync();
        await hlr.ExpectSoonAsync(
            () => held.Services == hlr.B.Held.Services,
            $"the change left {held.Services}, but a download gives {hlr.B.Held.Services}");
        await hlr.A.UpdateAsync(hlr.A.Age);
        Expect(hlr.A.Download.Count == 0, "the HLR did not take the age that came with the change as current");
    }
}
