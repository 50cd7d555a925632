using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Hlr.Presence;

/// <summary>The stored form of <see cref="WaitingData"/>: one octet where nobody waits.</summary>
internal static class WaitingDataFormat
{
    [Flags]
    private enum Marks
    {
        Stored = 1,
        Mnrf = 2,
        Mnrg = 4,
        Mcef = 8,
    }

    public static void Write(PageWriter page, WaitingData waiting)
    {
        if (waiting == WaitingData.None)
        {
            page.Number(0);
            return;
        }

        page.Number((long)(Marks.Stored
            | (waiting.Mnrf ? Marks.Mnrf : 0)
            | (waiting.Mnrg ? Marks.Mnrg : 0)
            | (waiting.Mcef ? Marks.Mcef : 0)));
        page.Number(waiting.MscReason + 1 ?? 0);
        page.Number(waiting.SgsnReason + 1 ?? 0);
        page.Number(waiting.Parties.Count);
        foreach (var party in waiting.Parties)
        {
            page.Fixed(party.Number.Packed);
            page.Number(party.IsGgsn ? 1 : 0);
            page.Number(party.IsDue ? 1 : 0);
            page.Octets((party.GgsnAddress ?? []).Span);
        }
    }

    public static WaitingData Read(PageReader page)
    {
        var marks = (Marks)page.Number();
        return marks == 0 ? WaitingData.None : new WaitingData
        {
            Mnrf = marks.HasFlag(Marks.Mnrf),
            Mnrg = marks.HasFlag(Marks.Mnrg),
            Mcef = marks.HasFlag(Marks.Mcef),
            MscReason = ReadReason(page),
            SgsnReason = ReadReason(page),
            Parties = [.. Enumerable.Range(0, (int)page.Number()).Select(_ => ReadParty(page))],
        };
    }

    private static int? ReadReason(PageReader page) => page.Number() is not 0 and var stored ? (int)stored - 1 : null;

    private static WaitingParty ReadParty(PageReader page) =>
        new(NodeNumber.Unpack(page.Fixed()), IsGgsn: page.Number() == 1)
        {
            IsDue = page.Number() == 1,
            GgsnAddress = page.Octets() is { IsEmpty: false } address ? address : default(Octets?),
        };
}
