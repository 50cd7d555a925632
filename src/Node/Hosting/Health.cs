using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Node.Hosting;

/// <summary>The reply of /healthz. A link that is down does not fail it, since a restart would not help.</summary>
internal sealed record Health(
    string Status,
    string? Trouble,
    string Role,
    NodeNumber Number,
    IReadOnlyList<LinkHealth> Links,
    int OpenDialogues)
{
    public static void MapRoute(IEndpointRouteBuilder routes, string roleName, INodeRole role, NodeStack stack)
    {
        routes.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], AnswerAsync)
            .AllowAnonymous()
            .Produces<Health>()
            .Produces<Health>(StatusCodes.Status503ServiceUnavailable);

        async Task<IResult> AnswerAsync()
        {
            var health = await stack.Context.Loop.CallAsync(Look);
            var status = health.Trouble is null ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return Results.Json(health, statusCode: status);
        }

        Health Look() => new(
            role.Trouble is null ? "ok" : "trouble",
            role.Trouble,
            roleName,
            stack.Context.Number,
            [.. stack.Links.Select(link => new LinkHealth(link.Name, link.State, link.TransportDescription))],
            stack.Context.Map.OpenDialogues);
    }
}

internal sealed record LinkHealth(string Name, AspState State, string? Transport);
