using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Glr.Roamers;

/// <summary>
/// What the GLR stores for one IMSI: the profile that the HLR sent for each domain, and the real nodes.
/// </summary>
internal sealed record Roamer(Imsi Imsi) : HomeRecord(Imsi)
{
    public SubscriberData? CsProfile { get; init; }

    public SubscriberData? PsProfile { get; init; }

    public SubscriberData? ProfileIn(Domain domain) => domain == Domain.Cs ? CsProfile : PsProfile;

    public Roamer WithProfile(Domain domain, SubscriberData? profile) =>
        domain == Domain.Cs ? this with { CsProfile = profile } : this with { PsProfile = profile };

    public override SubscriberData DataIn(Domain domain) => ProfileIn(domain) ?? SubscriberData.Empty;

    /// <summary>The HLR has fitted the profile to the node's abilities, and a node with others asks the HLR.</summary>
    public override SubscriberData DataFor(ServingNode node) => DataIn(node.Domain);

    public override bool HasSameSourceAs(HomeRecord other) =>
        other is Roamer roamer && CsProfile == roamer.CsProfile && PsProfile == roamer.PsProfile;

    /// <summary>
    /// Only the HLR may turn a subscriber away. A profile that goes during an update merely fails it.
    /// </summary>
    public override MapErrorException? RefusalOf(ServingNode node, HomePolicy policy) =>
        ProfileIn(node.Domain) is null ? new MapErrorException(MapErrors.SystemFailure) : null;
}

/// <summary>A roamer in one domain. The domains share nothing: each has its own updates, profile and cancel.</summary>
internal readonly record struct ProfileKey(Imsi Imsi, Domain Domain);
