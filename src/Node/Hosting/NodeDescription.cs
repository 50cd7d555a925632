using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.Node.Configuration;

namespace SuperChargerMap.Node.Hosting;

/// <summary>The reply of /v1/node: the role, and the settings that a tool needs to play the node's peers.</summary>
internal static class NodeDescription
{
    /// <summary>A key is shown only if it is listed, so that no secret and no path ever is.</summary>
    private static readonly string[] ShownKeys =
    [
        "number", "super_charger", "areas", "neighbours", "home_networks", "capacity", "authenticate", "gtp",
        "mt_roaming_retry", "mt_roaming_forwarding",
    ];

    public static void MapRoute(IEndpointRouteBuilder routes, string role, NodeOptions options) =>
        routes.MapGet("/v1/node", () => Of(role, options))
            .WithSummary("The node's role, number, areas, neighbours, home networks, capacity and feature switches");

    public static Dictionary<string, object?> Of(string role, NodeOptions options)
    {
        var keys = OptionKeys.Of(options.GetType());
        var description = new Dictionary<string, object?> { ["role"] = role };
        foreach (var key in ShownKeys.Where(keys.ContainsKey))
        {
            description[key] = keys[key].GetValue(options);
        }

        return description;
    }
}
