using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Node;

namespace SuperChargerMap.Vlr.SupplementaryServices;

/// <summary>The routes that stand in for a mobile's keypad.</summary>
internal static class ServiceRoutes
{
    public static void Map(IEndpointRouteBuilder routes, ServingSide side)
    {
        var control = new ServiceControl(side);
        Add<ServiceRequest>("supplementary-service", (imsi, request) => control.RunAsync(imsi, Checked(request)))
            .WithSummary("A simulated mobile controls a supplementary service");
        Add<UssdRequest>("ussd", (imsi, request) => control.DialAsync(imsi, request.Text))
            .WithSummary("A simulated mobile dials a USSD string");
        Add<TextRequest>("sms", (imsi, request) => OriginatingText.SendAsync(side, imsi, request))
            .WithSummary("A simulated mobile sends a text");

        RouteHandlerBuilder Add<T>(string name, Func<Imsi, T, Task<ServiceAnswer>> run)
            where T : notnull => routes.MapPost($"/v1/mobiles/{{imsi}}/{name}", async (HttpRequest http) =>
            {
                var (imsi, request) = (http.RouteValue<Imsi>("imsi"), await http.ReadJsonAsync<T>());
                try
                {
                    return await side.Context.Loop.InvokeAsync(() => run(imsi, request));
                }
                catch (FormatException fault)
                {
                    throw Bad("text", fault.Message);
                }
            }).ReadsJson<T>();
    }

    private static ServiceRequest Checked(ServiceRequest request) => request switch
    {
        { NoReplyTime: < 5 or > 30 } => throw Bad("no_reply_time", "no_reply_time must be from 5 to 30 seconds"),
        { Password: { } password } when password.Length != 4 || !password.All(char.IsAsciiDigit) =>
            throw Bad("password", "password must be four digits"),
        { Action: not ServiceAction.Register } and ({ Number: not null } or { NoReplyTime: not null }) =>
            throw Bad("action", "only the action register takes a number or a no_reply_time"),
        _ => request,
    };

    private static AdminException Bad(string field, string detail) =>
        new(StatusCodes.Status400BadRequest, detail, field);
}
