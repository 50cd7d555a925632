using SuperChargerMap.Hlr.Presence;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>The fields of a subscriber that are shown but cannot be set. In a request they are ignored.</summary>
/// <param name="Authentication">Null for a subscriber without keys.</param>
internal sealed record SubscriberStatus(
    ServingNodes Location,
    DataAges Ages,
    CardSummary? Authentication,
    IReadOnlyList<Domain> Purged,
    WaitingSummary? Waiting)
{
    public static SubscriberStatus Of(Subscriber subscriber) => new(
        new ServingNodes(NameOf(subscriber.Cs), NameOf(subscriber.Ps)),
        new DataAges(subscriber.CsAge, subscriber.PsAge),
        subscriber.Keys is { } keys
            ? new CardSummary(keys.Algorithm, keys.GsmAlgorithm, $"{keys.Amf:x4}", keys.IndBits, subscriber.Sqn)
            : null,
        [.. HomeRecords.Domains.Where(domain => subscriber.RegistrationIn(domain) is { Purged: true })],
        subscriber.Waiting == WaitingData.None ? null : WaitingSummary.Of(subscriber.Waiting));

    private static string? NameOf(Registration? registration) =>
        registration is { Withdrawn: false } ? registration.Node.ToString() : null;
}

/// <summary>Each node's number, or its name if it speaks GSUP.</summary>
internal sealed record ServingNodes(string? Vlr, string? Sgsn);

internal sealed record DataAges(AgeIndicator Cs, AgeIndicator Ps);

internal sealed record CardSummary(
    AuthenticationAlgorithm Algorithm, AuthenticationAlgorithm? GsmAlgorithm, string Amf, int IndBits, long Sqn);

internal sealed record WaitingSummary(
    bool Mnrf, bool Mnrg, bool Mcef, IReadOnlyList<NodeNumber> ServiceCentres, IReadOnlyList<NodeNumber> Ggsns)
{
    public static WaitingSummary Of(WaitingData waiting) => new(
        waiting.Mnrf,
        waiting.Mnrg,
        waiting.Mcef,
        [.. from party in waiting.Parties where !party.IsGgsn select party.Number],
        [.. from party in waiting.Parties where party.IsGgsn select party.Number]);
}
