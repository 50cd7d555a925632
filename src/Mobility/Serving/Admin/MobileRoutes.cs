using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <param name="Messages">Oldest first.</param>
public sealed record Inbox(IReadOnlyList<ReceivedMessage> Messages);

/// <summary>The routes that stand in for the radio side.</summary>
internal static class MobileRoutes
{
    private const int LsaIdLength = 3;

    public static void Map(IEndpointRouteBuilder routes, ServingSide side)
    {
        routes.MapPost("/v1/mobiles/{imsi}/location-update", (HttpRequest request) => UpdateAsync(side, request))
            .ReadsJson<MobileRequest>()
            .WithSummary("A simulated mobile updates its location");
        routes.MapPost("/v1/mobiles/{imsi}/detach", (HttpRequest request) => DetachAsync(side, request))
            .WithSummary("A simulated mobile switches off");
        routes.MapPost("/v1/mobiles/{imsi}/handset", (HttpRequest request) => ChangeHandsetAsync(side, request))
            .ReadsJson<Handset>()
            .WithSummary("A simulated mobile loses or regains coverage, or fills or frees its memory");
        routes.MapGet("/v1/mobiles/{imsi}/inbox", (HttpRequest request) => ShowInboxAsync(side, request))
            .WithSummary("The short messages that a simulated mobile has got while registered here");
    }

    private static async Task<UpdateOutcome> UpdateAsync(ServingSide side, HttpRequest http)
    {
        var imsi = http.RouteValue<Imsi>("imsi");
        var request = await http.ReadJsonAsync<MobileRequest>();
        Check(request, side.Options);
        return await side.Context.Loop.InvokeAsync(() => side.LocationUpdating.RunAsync(imsi, request));
    }

    private static Task<VisitorView> DetachAsync(ServingSide side, HttpRequest http) =>
        WithMobileAsync(side, http, visitor =>
        {
            side.Detach(visitor.Imsi);
            return VisitorView.Of(visitor);
        });

    private static async Task<Handset> ChangeHandsetAsync(ServingSide side, HttpRequest http)
    {
        var change = await http.ReadJsonAsync<Handset>();
        return await WithMobileAsync(side, http, visitor =>
        {
            change.ApplyTo(visitor, side);
            return Handset.Of(visitor);
        });
    }

    private static Task<Inbox> ShowInboxAsync(ServingSide side, HttpRequest http) =>
        WithMobileAsync(side, http, visitor => new Inbox([.. visitor.Presence?.Inbox ?? []]));

    private static Task<T> WithMobileAsync<T>(ServingSide side, HttpRequest http, Func<Visitor, T> action)
    {
        var imsi = http.RouteValue<Imsi>("imsi");
        return side.Context.Loop.CallAsync(() => action(side.Visitors.FindRegistered(imsi)
            ?? throw new AdminException(StatusCodes.Status404NotFound, $"{imsi} is not registered at this node")));
    }

    private static void Check(MobileRequest request, ServingOptions options)
    {
        if (!options.Areas.Contains(request.Area))
        {
            throw Bad("area", $"is {request.Area}, but this node serves: {string.Join(", ", options.Areas)}");
        }

        if (request.Cell?.CsgId is < 0 or >= 1 << Whereabouts.CsgIdBits)
        {
            throw Bad("cell.csg_id", $"must fit {Whereabouts.CsgIdBits} bits");
        }

        if (request.Cell?.LsaIds?.Any(id => id.Length != LsaIdLength) == true)
        {
            throw Bad("cell.lsa_ids", "must each have six hex digits");
        }

        try
        {
            request.Sim?.ToSim(remembered: null);
        }
        catch (SimKeysException fault)
        {
            throw Bad($"sim.{fault.Field}", $"does not fit: {fault.Message}");
        }
    }

    private static AdminException Bad(string field, string cause) =>
        new(StatusCodes.Status400BadRequest, $"{field} {cause}", field);
}
