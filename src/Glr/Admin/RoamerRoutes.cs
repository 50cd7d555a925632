using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Glr.Admin;

/// <summary>A roamer as a VLR would show it, from its circuit profile if it has one, and then each domain.</summary>
internal sealed record RoamerView(
    Imsi Imsi,
    VisitorState State,
    Msisdn? Msisdn,
    IReadOnlyList<string> Teleservices,
    AgeIndicator? Age,
    IReadOnlyList<string> Apns,
    ProfileView? Cs,
    ProfileView? Ps);

/// <param name="Node">The VLR or SGSN that serves the roamer.</param>
/// <param name="Age">The GLR's own.</param>
internal sealed record ProfileView(
    NodeNumber? Node, NodeNumber? Hlr, AgeIndicator? Age, bool ConfirmedInHlr, bool MessagesWaiting);

/// <param name="Next">The <c>after</c> of the next page, or null on the last.</param>
internal sealed record RoamerPage(IReadOnlyList<RoamerView> Visitors, Imsi? Next);

internal static class RoamerRoutes
{
    public static void Map(IEndpointRouteBuilder routes, RoamerCache cache)
    {
        routes.MapGet("/v1/visitors", (HttpRequest http) => ListAsync(cache, new VisitorSearch(http)))
            .WithSummary("A page of roamers in IMSI order; takes imsi_prefix, after and limit");
        routes.MapGet("/v1/visitors/{imsi}", (HttpRequest http) => ShowAsync(cache, http.RouteValue<Imsi>("imsi")))
            .WithSummary("The GLR's record of a roamer");
    }

    public static RoamerView? ViewOf(RoamerCache cache, Imsi imsi)
    {
        if (cache.Find(imsi) is not { } roamer || (roamer.CsProfile ?? roamer.PsProfile) is not { } profile)
        {
            return null;
        }

        var (cs, ps) = (ViewOf(cache, roamer, Domain.Cs), ViewOf(cache, roamer, Domain.Ps));
        var state = (cs?.Node ?? ps?.Node) is null ? VisitorState.Retained : VisitorState.Attached;
        return new RoamerView(
            imsi, state, profile.Msisdn, profile.Teleservices, (cs ?? ps)!.Age, roamer.PsProfile?.Apns ?? [], cs, ps);
    }

    public static RoamerPage PageOf(RoamerCache cache, VisitorSearch search)
    {
        var (page, next) = search.Run(cache.Stays.Keys.Select(key => key.Imsi).Distinct());
        return new RoamerPage([.. page.Select(imsi => ViewOf(cache, imsi)).OfType<RoamerView>()], next);
    }

    private static Task<RoamerView> ShowAsync(RoamerCache cache, Imsi imsi) => cache.Context.Loop.CallAsync(() =>
        ViewOf(cache, imsi)
        ?? throw new AdminException(StatusCodes.Status404NotFound, $"this node has no record of {imsi}"));

    private static Task<RoamerPage> ListAsync(RoamerCache cache, VisitorSearch search) =>
        cache.Context.Loop.CallAsync(() => PageOf(cache, search));

    private static ProfileView? ViewOf(RoamerCache cache, Roamer roamer, Domain domain)
    {
        var key = new ProfileKey(roamer.Imsi, domain);
        var stay = cache.StayOf(key);
        return roamer.ProfileIn(domain) is null ? null : new ProfileView(
            cache.RegistrationOf(key)?.Node.Number,
            stay?.Hlr,
            cache.Options.SuperCharger ? roamer.AgeIn(domain) : null,
            stay?.Confirmed == true,
            stay?.NotReachable == true);
    }
}
