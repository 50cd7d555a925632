using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>A record as the admin API shows it.</summary>
public sealed record VisitorView(Imsi Imsi, VisitorState State, Msisdn? Msisdn, IReadOnlyList<string> Teleservices, AgeIndicator? Age)
{
    public Area? Area { get; init; }

    public Tmsi? Tmsi { get; init; }

    public NodeNumber? Hlr { get; init; }

    public static VisitorView Of(Visitor visitor) =>
        new(visitor.Imsi, visitor.State, visitor.Data.Msisdn, visitor.Data.Teleservices, visitor.Copy.Age)
        {
            Area = visitor.State == VisitorState.Retained ? null : visitor.Area,
            Tmsi = visitor.Tmsi,
            Hlr = visitor.Hlr,
        };
}

/// <summary>The routes that stand in for the radio side, and the one that shows a record.</summary>
public static class VisitorRoutes
{
    public static void Map(IEndpointRouteBuilder routes, ServingSide side)
    {
        routes.MapPost("/v1/mobiles/{imsi}/location-update", (HttpRequest request) => UpdateAsync(side, request))
            .ReadsJson<MobileRequest>()
            .WithSummary("A simulated mobile updates its location");
        routes.MapPost("/v1/mobiles/{imsi}/detach", (HttpRequest request) => DetachAsync(side, request))
            .WithSummary("A simulated mobile switches off");
        routes.MapGet("/v1/visitors/{imsi}", (HttpRequest request) => ShowAsync(side, request))
            .WithSummary("The node's record of a subscriber");
    }

    private static async Task<UpdateOutcome> UpdateAsync(ServingSide side, HttpRequest http)
    {
        var imsi = http.RouteValue<Imsi>("imsi");
        var request = await http.ReadJsonAsync<MobileRequest>();
        if (!side.Options.Areas.Contains(request.Area))
        {
            var served = string.Join(", ", side.Options.Areas);
            throw new AdminException(
                StatusCodes.Status400BadRequest, $"area is {request.Area}, but this node serves: {served}", "area");
        }

        return await side.Context.Loop.InvokeAsync(() => side.LocationUpdating.RunAsync(imsi, request));
    }

    private static Task<VisitorView> DetachAsync(ServingSide side, HttpRequest http)
    {
        var imsi = http.RouteValue<Imsi>("imsi");
        return side.Context.Loop.CallAsync(() => side.Detach(imsi)
            ? View(side, imsi)
            : throw new AdminException(StatusCodes.Status404NotFound, $"{imsi} is not registered at this node"));
    }

    private static Task<VisitorView> ShowAsync(ServingSide side, HttpRequest http)
    {
        var imsi = http.RouteValue<Imsi>("imsi");
        return side.Context.Loop.CallAsync(() => View(side, imsi));
    }

    private static VisitorView View(ServingSide side, Imsi imsi) => VisitorView.Of(side.Visitors.Find(imsi)
        ?? throw new AdminException(StatusCodes.Status404NotFound, $"this node has no record of {imsi}"));
}
