using System.Text;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>The stored form of what every <see cref="HomeRecord"/> has: ages, registrations and claims.</summary>
public static class HomeRecordFormat
{
    [Flags]
    private enum Head
    {
        Deleted = 1,
        Claimed = 2,
    }

    [Flags]
    private enum Marks
    {
        Registered = 1,
        AgeWithheld = 2,
        Withdrawn = 4,
        RecordLost = 8,
        Purged = 16,
        AreaRestricted = 32,
        Unconfirmed = 64,
        ResetOwed = 128,
        Moved = 256,
    }

    public static void Write(PageWriter page, HomeRecord record)
    {
        page.Number((long)((record.Deleted ? Head.Deleted : 0) | (record.Claims.Count > 0 ? Head.Claimed : 0)));
        page.Age(record.CsAge);
        page.Age(record.PsAge);
        Write(page, record.Cs);
        Write(page, record.Ps);
        if (record.Claims.Count > 0)
        {
            Write(page, record.Claims);
        }
    }

    /// <summary>Reads those fields onto a record. Without one they are passed over.</summary>
    public static T? Read<T>(PageReader page, T? record)
        where T : HomeRecord
    {
        var (head, csAge, psAge) = ((Head)page.Number(), page.Age(), page.Age());
        var (cs, ps) = (ReadRegistration(page), ReadRegistration(page));
        var (deleted, claims) = (head.HasFlag(Head.Deleted), head.HasFlag(Head.Claimed) ? ReadClaims(page) : []);
        return record is null
            ? null
            : record with { Deleted = deleted, CsAge = csAge, PsAge = psAge, Cs = cs, Ps = ps, Claims = claims };
    }

    internal static void WriteNode(PageWriter page, ServingNode node) => page.Shared(node, Encode);

    internal static ServingNode ReadNode(PageReader page) => page.Shared(DecodeNode);

    private static void Write(PageWriter page, ValueList<Claim> claims)
    {
        page.Number(claims.Count);
        foreach (var claim in claims)
        {
            WriteNode(page, claim.Node);
            page.Fixed((ulong)claim.Holder);
            page.Fixed((ulong)claim.Beat);
            page.Octets(claim.Parts.Encoded.Span);
        }
    }

    private static ValueList<Claim> ReadClaims(PageReader page) =>
    [
        .. Enumerable.Range(0, (int)page.Number()).Select(_ =>
            new Claim(ReadNode(page), (long)page.Fixed(), (long)page.Fixed(), DataParts.Decode(page.Octets()))),
    ];

    private static void Write(PageWriter page, Registration? registration)
    {
        if (registration is null)
        {
            page.Number(0);
            return;
        }

        page.Number((long)(Marks.Registered
            | (registration.AgeWithheld ? Marks.AgeWithheld : 0)
            | (registration.Withdrawn ? Marks.Withdrawn : 0)
            | (registration.Moved ? Marks.Moved : 0)
            | (registration.RecordLost ? Marks.RecordLost : 0)
            | (registration.Purged ? Marks.Purged : 0)
            | (registration.AreaRestricted ? Marks.AreaRestricted : 0)
            | (registration.ResetOwed ? Marks.ResetOwed : 0)
            | (registration.Unconfirmed.IsEmpty ? 0 : Marks.Unconfirmed)));
        WriteNode(page, registration.Node);
        page.Number(registration.Serial);
        if (!registration.Unconfirmed.IsEmpty)
        {
            page.Octets(registration.Unconfirmed.Encoded.Span);
        }
    }

    private static Registration? ReadRegistration(PageReader page)
    {
        var marks = (Marks)page.Number();
        return marks == 0 ? null : new Registration(ReadNode(page))
        {
            Serial = (ushort)page.Number(),
            Unconfirmed = marks.HasFlag(Marks.Unconfirmed) ? DataParts.Decode(page.Octets()) : DataParts.None,
            AgeWithheld = marks.HasFlag(Marks.AgeWithheld),
            Withdrawn = marks.HasFlag(Marks.Withdrawn),
            Moved = marks.HasFlag(Marks.Moved),
            RecordLost = marks.HasFlag(Marks.RecordLost),
            Purged = marks.HasFlag(Marks.Purged),
            AreaRestricted = marks.HasFlag(Marks.AreaRestricted),
            ResetOwed = marks.HasFlag(Marks.ResetOwed),
        };
    }

    private static Octets Encode(ServingNode node)
    {
        var page = new PageWriter();
        page.Number((int)node.Domain);
        page.Fixed(node.Number?.Packed ?? 0);
        page.Fixed(node.Msc?.Packed ?? 0);
        page.Octets(Encoding.UTF8.GetBytes(node.GsupName ?? ""));
        page.Octets((node.GsnAddress ?? []).Span);
        page.Number(node.SuperCharged ? 1 : 0);
        page.Number(node.KnowsInitialAttach ? 1 : 0);
        page.Number(node.Abilities.Packed);
        if (node.Via is { } frontEnd)
        {
            page.Number(frontEnd);
        }

        return new Octets(page.Written);
    }

    private static ServingNode DecodeNode(Octets octets)
    {
        var page = new PageReader();
        page.Open(octets.Memory);
        return new ServingNode
        {
            Domain = (Domain)page.Number(),
            Number = page.Fixed() is not 0 and var number ? NodeNumber.Unpack(number) : null,
            Msc = page.Fixed() is not 0 and var msc ? NodeNumber.Unpack(msc) : null,
            GsupName = page.Octets() is { IsEmpty: false } name ? Encoding.UTF8.GetString(name.Span) : null,
            GsnAddress = page.Octets() is { IsEmpty: false } address ? address : default(Octets?),
            SuperCharged = page.Number() == 1,
            KnowsInitialAttach = page.Number() == 1,
            Abilities = NodeAbilities.Unpack((int)page.Number()),
            Via = page.AtEnd ? null : (int)page.Number(),
        };
    }
}
