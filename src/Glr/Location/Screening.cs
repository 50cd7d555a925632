using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Glr.Location;

/// <summary>Decides which updates the cache cannot answer (TS 23.119 clauses 7.2.1.3, 7.6, 7.9 and 7.10).</summary>
internal static class Screening
{
    /// <summary>A node has reported an unsupported service or a regional restriction (clause 7.5).</summary>
    public const string Restriction = "restriction";

    /// <summary>Why an update must go to the HLR, as the metric names it, or null if the GLR answers it.</summary>
    public static string? ReasonToGoHome(RoamerCache cache, LocationRequest request, Abilities abilities)
    {
        var key = new ProfileKey(request.Imsi, request.Node.Domain);
        if (cache.StayOf(key) is not { } stay || cache.ProfileOf(key) is not { } profile)
        {
            return "first";
        }

        return stay switch
        {
            { Confirmed: false } => "unconfirmed",
            _ when cache.Context.Loop.Elapsed - stay.UpdatedAt >= cache.Options.ConfirmAfter => "expired",
            _ when MayHaveBeenAbroad(request, cache.RegistrationOf(key), cache.Options) => "origin",
            _ when abilities != stay.Announced => "abilities",
            _ when !abilities.HasCamel && HasCsi(profile) => "camel",
            { Restricted: true } => Restriction,
            { Monitored: true } => "ccbs",
            _ => null,
        };
    }

    /// <summary>
    /// If the mobile has been in another network, the HLR's cancel is late or lost. A node that is already the
    /// registered one, still has the data, and cannot tell where the mobile comes from, shows as much: the mobile has
    /// been away, and at no node of this GLR. An unknown origin alone, or a repeated update alone, only allows it.
    /// </summary>
    private static bool MayHaveBeenAbroad(LocationRequest request, Registration? registration, GlrOptions options)
    {
        var isRegisteredThere = registration?.Node.IsSameNodeAs(request.Node) == true;
        return options.ConfirmUnknownOrigin
            ? isRegisteredThere || request.InformPreviousNetworkEntity
            : isRegisteredThere && request is { InformPreviousNetworkEntity: true, StoredAge: not null };
    }

    private static bool HasCsi(SubscriberData profile) =>
        profile.Fields is not { VlrCamelSubscriptionInfo: null, SgsnCamelSubscriptionInfo: null };
}
