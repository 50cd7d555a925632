using SuperChargerMap.Conformance.Glr;
using SuperChargerMap.Conformance.Hlr;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Conformance.Sgsn;
using SuperChargerMap.Conformance.Vlr;

namespace SuperChargerMap.Conformance;

/// <summary>The cases for one kind of node.</summary>
/// <param name="Name">The kind, as in the command: "hlr".</param>
internal sealed record Suite(string Name, IReadOnlyList<Case> Cases)
{
    public static Suite Hlr { get; } = new("hlr", Case.Find(Domains.Both, (tester, ps) => new HlrScene(tester, ps)));

    public static Suite Vlr { get; } = new("vlr", Case.Find(Domains.Cs, (tester, _) => new VlrScene(tester)));

    public static Suite Sgsn { get; } = new("sgsn", Case.Find(Domains.Ps, (tester, _) => new SgsnScene(tester)));

    public static Suite Glr { get; } = new("glr", Case.Find(Domains.Both, (tester, ps) => new GlrScene(tester, ps)));

    public static IReadOnlyList<Suite> All { get; } = [Hlr, Vlr, Sgsn, Glr];

    /// <summary>Keeps the cases that any of the words names, or all if there is no word.</summary>
    public Suite Only(IReadOnlyList<string> words) =>
        words.Count == 0 ? this : this with { Cases = [.. Cases.Where(each => words.Any(each.IsNamedBy))] };
}
