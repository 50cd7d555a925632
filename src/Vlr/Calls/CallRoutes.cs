using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Vlr.Calls;

/// <summary>What an ISUP Initial Address Message would bring.</summary>
internal sealed record InitialAddress
{
    public required Msisdn RoamingNumber { get; init; }
}

/// <summary>The routes that stand in for ISUP.</summary>
internal static class CallRoutes
{
    public static void Map(IEndpointRouteBuilder routes, EventLoop loop, TerminatingCalls calls)
    {
        routes.MapPost("/v1/calls", async (HttpRequest http) =>
            {
                var number = (await http.ReadJsonAsync<InitialAddress>()).RoamingNumber;
                return await loop.InvokeAsync(() => calls.DeliverAsync(number)) ?? throw new AdminException(
                    StatusCodes.Status404NotFound,
                    $"no call is expected at {number}: it is another MSC's number, or was used, or has expired",
                    "roaming_number");
            })
            .ReadsJson<InitialAddress>()
            .WithSummary("A call arrives at a roaming number, and the mobile is paged");
        routes.MapDelete("/v1/calls/{imsi}", async (HttpRequest http) =>
            {
                var imsi = http.RouteValue<Imsi>("imsi");
                return await loop.CallAsync(() => calls.Release(imsi))
                    ? Results.NoContent()
                    : throw new AdminException(StatusCodes.Status404NotFound, $"{imsi} is not in a call", "imsi");
            })
            .WithSummary("A mobile's call ends");
    }
}
