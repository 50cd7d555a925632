using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Subscribers;

/// <summary>Everything that the HLR keeps for one IMSI.</summary>
internal sealed record Subscriber(Imsi Imsi) : HomeRecord(Imsi)
{
    private readonly WaitingData? waiting;

    public Msisdn? Msisdn { get; init; }

    public required Subscription Subscription { get; init; }

    public SimKeys? Keys { get; init; }

    /// <summary>The highest sequence number that any authentication vector has used.</summary>
    public long Sqn { get; init; }

    /// <summary>Takes no memory while nobody waits.</summary>
    public WaitingData Waiting
    {
        get => waiting ?? WaitingData.None;
        init => waiting = value == WaitingData.None ? null : value;
    }

    /// <summary>In a backup, when that was made, in seconds since 1970. Zero otherwise.</summary>
    public uint BackupTime { get; init; }

    public override bool IsPending => base.IsPending || waiting?.HasDueParties == true || BackupTime > 0
        || Cs is { ResetOwed: true } || Ps is { ResetOwed: true };

    public override HomeRecord PresentIn(Domain domain) =>
        waiting is null ? this : this with { Waiting = waiting.PresentIn(domain) };

    public override SubscriberData DataIn(Domain domain) => Subscription.DataFor(domain, Msisdn);

    public override bool HasSameSourceAs(HomeRecord other) =>
        other is Subscriber subscriber && Msisdn == subscriber.Msisdn && Subscription == subscriber.Subscription;

    public override MapErrorException? RefusalOf(ServingNode node, HomePolicy policy) =>
        RoamingCheck.RefusalOf(Subscription, node, policy);
}
