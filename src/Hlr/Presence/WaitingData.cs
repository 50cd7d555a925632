using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Presence;

/// <summary>A service centre that has a text for the mobile, or a GGSN that has packets.</summary>
internal sealed record WaitingParty(NodeNumber Number, bool IsGgsn = false)
{
    public Octets? GgsnAddress { get; init; }

    /// <summary>The mobile is back, and the party has yet to acknowledge that.</summary>
    public bool IsDue { get; init; }

    /// <summary>The service centre at an address, or null if that holds no number that can be called back.</summary>
    public static WaitingParty? At(AddressString address) =>
        NodeNumber.TryParse(address.Digits, out var number) ? new(number) : null;

    public bool IsSamePartyAs(WaitingParty other) => Number == other.Number && IsGgsn == other.IsGgsn;
}

/// <summary>
/// Who waits for a mobile, and why: the messages waiting data of TS 23.040 clause 3.2.6 and the GGSN list of TS 23.060
/// clause 9.2.2.2.
/// </summary>
internal sealed record WaitingData
{
    /// <summary>The most service centres, and again the most GGSNs.</summary>
    public const int MostParties = 8;

    public static WaitingData None { get; } = new();

    /// <summary>Not reachable through the MSC.</summary>
    public bool Mnrf { get; init; }

    /// <summary>Not reachable through the SGSN.</summary>
    public bool Mnrg { get; init; }

    /// <summary>The mobile's memory is full.</summary>
    public bool Mcef { get; init; }

    /// <summary>MNRR-MSC: the diagnostic that came with <see cref="Mnrf"/>.</summary>
    public int? MscReason { get; init; }

    public int? SgsnReason { get; init; }

    public ValueList<WaitingParty> Parties { get; init; } = [];

    public bool HasDueParties => Parties.Any(party => party.IsDue);

    public bool IsNotReachableIn(Domain domain) => domain == Domain.Cs ? Mnrf : Mnrg;

    public int? ReasonIn(Domain domain) => domain == Domain.Cs ? MscReason : SgsnReason;

    public bool Has(WaitingParty party) => Parties.Any(party.IsSamePartyAs);

    public WaitingData NotReachableIn(Domain domain, int? reason) => domain == Domain.Cs
        ? this with { Mnrf = true, MscReason = reason }
        : this with { Mnrg = true, SgsnReason = reason };

    /// <summary>Clears a domain's flag, and makes the parties due that can now reach the mobile.</summary>
    public WaitingData PresentIn(Domain domain)
    {
        var cleared = domain == Domain.Cs
            ? this with { Mnrf = false, MscReason = null }
            : this with { Mnrg = false, SgsnReason = null };
        return cleared with
        {
            Parties = [.. Parties.Select(party =>
                (party.IsGgsn ? domain == Domain.Ps : !Mcef) ? party with { IsDue = true } : party)],
        };
    }

    /// <summary>Adds a party, or renews its entry. A full list stays as it is.</summary>
    public WaitingData With(WaitingParty party)
    {
        var listed = Parties.FirstOrDefault(party.IsSamePartyAs);
        var entry = party with { GgsnAddress = party.GgsnAddress ?? listed?.GgsnAddress };
        return listed is not null || Parties.Count(other => other.IsGgsn == party.IsGgsn) < MostParties
            ? this with { Parties = [.. Without(party).Parties, entry] }
            : this;
    }

    public WaitingData Without(WaitingParty party) =>
        this with { Parties = [.. Parties.Where(other => !other.IsSamePartyAs(party))] };
}
