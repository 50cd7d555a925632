using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <param name="Next">The <c>after</c> of the next page, or null on the last.</param>
/// <param name="Total">How many records the node has, whatever was searched for.</param>
public sealed record VisitorPage(IReadOnlyList<VisitorView> Visitors, Imsi? Next, int Total);

/// <summary>
/// The routes that a VLR and an SGSN share: those of its records here, and <see cref="MobileRoutes"/>.
/// </summary>
public static class VisitorRoutes
{
    public static void Map(IEndpointRouteBuilder routes, ServingSide side)
    {
        MobileRoutes.Map(routes, side);
        routes.MapGet("/v1/visitors", (HttpRequest request) => ListAsync(side, request))
            .WithSummary("A page of records in IMSI order; takes imsi_prefix, state, after and limit");
        routes.MapGet("/v1/visitors/{imsi}", (HttpRequest request) => ShowAsync(side, request))
            .WithSummary("The node's record of a subscriber");
        routes.MapDelete("/v1/visitors/{imsi}", (HttpRequest request) => EvictAsync(side, request))
            .WithSummary("Evicts a record, as a full store would");
    }

    private static Task<VisitorView> ShowAsync(ServingSide side, HttpRequest http)
    {
        var imsi = http.RouteValue<Imsi>("imsi");
        return side.Context.Loop.CallAsync(() => VisitorView.Of(Find(side, imsi)));
    }

    private static Task<IResult> EvictAsync(ServingSide side, HttpRequest http)
    {
        var imsi = http.RouteValue<Imsi>("imsi");
        return side.Context.Loop.CallAsync(() =>
        {
            var visitor = Find(side, imsi);
            if (visitor.IsBusy)
            {
                throw new AdminException(
                    StatusCodes.Status409Conflict, $"{imsi} is in a call or has a PDP context: end that first");
            }

            side.Database.Evict(visitor);
            return Results.NoContent();
        });
    }

    private static Task<VisitorPage> ListAsync(ServingSide side, HttpRequest http)
    {
        var search = new VisitorSearch(http);
        var state = http.QueryValue<VisitorState?>("state", null);
        return side.Context.Loop.CallAsync(() =>
        {
            var records = state is { } wanted ? side.Visitors.In(wanted) : side.Visitors.All;
            var (page, next) = search.Run(records.Select(visitor => visitor.Imsi));
            return new VisitorPage(
                [.. page.Select(imsi => VisitorView.Of(Find(side, imsi)))], next, side.Visitors.Count);
        });
    }

    private static Visitor Find(ServingSide side, Imsi imsi) => side.Visitors.Find(imsi)
        ?? throw new AdminException(StatusCodes.Status404NotFound, $"this node has no record of {imsi}");
}
