using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home.Sharing;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Home;

/// <summary>
/// What the home side, an HLR or a GLR, keeps for one IMSI. Only <see cref="DataRevision"/> sets ages.
/// </summary>
public abstract record HomeRecord(Imsi Imsi)
{
    public AgeIndicator CsAge { get; init; }

    public AgeIndicator PsAge { get; init; }

    public Registration? Cs { get; init; }

    public Registration? Ps { get; init; }

    /// <summary>The subscriber is gone, and the record stays only until its nodes have been told.</summary>
    public bool Deleted { get; init; }

    /// <summary>The deliveries that front ends are making now. A node that runs alone stores none.</summary>
    public ValueList<Claim> Claims { get; init; } = [];

    /// <summary>Whether a node that starts has anything to take up for this record.</summary>
    public virtual bool IsPending => IsOwingAMessage || Claims.Count > 0;

    public bool IsOwingAMessage => Cs is { IsOwedAMessage: true } || Ps is { IsOwedAMessage: true };

    public AgeIndicator AgeIn(Domain domain) => domain == Domain.Cs ? CsAge : PsAge;

    public Registration? RegistrationIn(Domain domain) => domain == Domain.Cs ? Cs : Ps;

    /// <summary>The registration at a node, if that is owed a message.</summary>
    public Registration? DebtTo(ServingNode node) =>
        RegistrationIn(node.Domain) is { IsOwedAMessage: true } owed && owed.Node.IsSameNodeAs(node) ? owed : null;

    /// <summary>All the subscriber's data for a domain.</summary>
    public abstract SubscriberData DataIn(Domain domain);

    /// <summary>What a full download gives a node.</summary>
    public virtual SubscriberData DataFor(ServingNode node) => DataIn(node.Domain).For(node.Abilities);

    /// <summary>The record once a location update has shown that the mobile is there. It changes no data.</summary>
    public virtual HomeRecord PresentIn(Domain domain) => this;

    /// <summary>A quick test that is true only if both records are sure to give the same data and refusals.</summary>
    public abstract bool HasSameSourceAs(HomeRecord other);

    /// <summary>The error for a node that the subscriber may not use, or null.</summary>
    public abstract MapErrorException? RefusalOf(ServingNode node, HomePolicy policy);
}

public static class HomeRecords
{
    public static IReadOnlyList<Domain> Domains { get; } = [Domain.Cs, Domain.Ps];

    public static T With<T>(this T record, Domain domain, Registration? registration)
        where T : HomeRecord =>
        domain == Domain.Cs ? record with { Cs = registration } : record with { Ps = registration };

    public static T With<T>(this T record, Domain domain, AgeIndicator age)
        where T : HomeRecord =>
        domain == Domain.Cs ? record with { CsAge = age } : record with { PsAge = age };

    public static T MarkedPurged<T>(this T record, Domain domain, bool purged)
        where T : HomeRecord =>
        record.RegistrationIn(domain) is { } registration
            ? record.With(domain, registration with { Purged = purged })
            : record;
}
