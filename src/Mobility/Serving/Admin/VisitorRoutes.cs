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
    private const int DefaultLimit = 100;
    private const int MaxLimit = 1000;

    private static readonly Comparer<Imsi> Descending = Comparer<Imsi>.Create((one, other) => other.CompareTo(one));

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
        var prefix = http.QueryValue("imsi_prefix", "");
        var state = http.QueryValue<VisitorState?>("state", null);
        var after = http.QueryValue<Imsi?>("after", null);
        var limit = http.QueryValue("limit", DefaultLimit);
        if (prefix.Length > 15 || !prefix.All(char.IsAsciiDigit))
        {
            throw new AdminException(
                StatusCodes.Status400BadRequest, "imsi_prefix must be up to 15 digits", "imsi_prefix");
        }

        if (limit is < 1 or > MaxLimit)
        {
            throw new AdminException(StatusCodes.Status400BadRequest, $"limit must be 1 to {MaxLimit}", "limit");
        }

        return side.Context.Loop.CallAsync(() =>
        {
            var records = state is { } wanted ? side.Visitors.In(wanted) : side.Visitors.All;
            var found = Lowest(records.Where(each => !(each.Imsi <= after) && each.Imsi.StartsWith(prefix)), limit + 1);
            return new VisitorPage(
                [.. found.Take(limit).Select(VisitorView.Of)],
                found.Length > limit ? found[limit - 1].Imsi : null,
                side.Visitors.Count);
        });
    }

    /// <summary>One pass that holds only a page, where a sort would copy the whole store.</summary>
    private static Visitor[] Lowest(IEnumerable<Visitor> visitors, int count)
    {
        var lowest = new PriorityQueue<Visitor, Imsi>(Descending);
        foreach (var visitor in visitors)
        {
            if (lowest.Count < count)
            {
                lowest.Enqueue(visitor, visitor.Imsi);
            }
            else
            {
                lowest.EnqueueDequeue(visitor, visitor.Imsi);
            }
        }

        return [.. lowest.UnorderedItems.Select(item => item.Element).OrderBy(visitor => visitor.Imsi)];
    }

    private static Visitor Find(ServingSide side, Imsi imsi) => side.Visitors.Find(imsi)
        ?? throw new AdminException(StatusCodes.Status404NotFound, $"this node has no record of {imsi}");
}
