using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Node;

namespace SuperChargerMap.Sgsn.Sessions;

/// <summary>A PDP context as the admin API shows it.</summary>
internal sealed record PdpContextView(int Nsapi, string Apn, string? Address, string Ggsn)
{
    public static PdpContextView Of(Tunnel tunnel)
    {
        var context = tunnel.Context;
        return new(context.Nsapi, context.Apn, context.Address.IpAddress?.ToString(), $"{context.GgsnControlAddress}");
    }
}

internal sealed record ActivationRequest
{
    /// <summary>By default, the first that is subscribed.</summary>
    public string? Apn { get; init; }
}

/// <summary>The routes through which a simulated mobile activates and deactivates PDP contexts.</summary>
internal static class SessionRoutes
{
    private const string Contexts = "/v1/mobiles/{imsi}/pdp-contexts";

    public static void Map(IEndpointRouteBuilder routes, ServingSide side, SessionManagement sessions)
    {
        routes.MapPost(Contexts, (HttpRequest request) => ActivateAsync(side, sessions, request))
            .ReadsJson<ActivationRequest>()
            .WithSummary("A simulated mobile activates a PDP context");
        routes.MapGet(Contexts, (HttpRequest request) => ListAsync(side, sessions, request))
            .WithSummary("A mobile's active PDP contexts");
        routes.MapDelete(Contexts + "/{nsapi}", (HttpRequest request) => DeactivateAsync(side, sessions, request))
            .WithSummary("A simulated mobile deactivates a PDP context");
    }

    private static async Task<ActivationOutcome> ActivateAsync(
        ServingSide side, SessionManagement sessions, HttpRequest http)
    {
        var imsi = http.RouteValue<Imsi>("imsi");
        var apn = (await http.ReadJsonAsync<ActivationRequest>()).Apn;
        var fault = apn switch
        {
            null => null,
            ApnName.Wildcard => "\"*\" is for subscriptions; name one access point",
            _ => ApnName.FaultOf(apn),
        };
        return fault is null
            ? await side.Context.Loop.InvokeAsync(() => sessions.Activation.RunAsync(imsi, apn))
            : throw new AdminException(StatusCodes.Status400BadRequest, $"apn is wrong: {fault}", "apn");
    }

    private static Task<PdpContextView[]> ListAsync(ServingSide side, SessionManagement sessions, HttpRequest http)
    {
        var imsi = http.RouteValue<Imsi>("imsi");
        return side.Context.Loop.CallAsync(() => sessions.Tunnels.ActiveOf(imsi).Select(PdpContextView.Of).ToArray());
    }

    private static async Task<IResult> DeactivateAsync(ServingSide side, SessionManagement sessions, HttpRequest http)
    {
        var (imsi, nsapi) = (http.RouteValue<Imsi>("imsi"), http.RouteValue<int>("nsapi"));
        return await side.Context.Loop.InvokeAsync(() => sessions.DeactivateAsync(imsi, nsapi))
            ? Results.NoContent()
            : throw new AdminException(StatusCodes.Status404NotFound, $"{imsi} has no PDP context with NSAPI {nsapi}");
    }
}
