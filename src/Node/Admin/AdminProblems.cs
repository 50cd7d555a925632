using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Logging;

namespace SuperChargerMap.Node.Admin;

/// <summary>Gives every failed request an answer in problem+json (RFC 9457).</summary>
internal sealed partial class AdminProblems(ILogger logger)
{
    public async Task AnswerAsync(HttpContext http, RequestDelegate next)
    {
        AdminException? problem;
        try
        {
            await next(http);
            problem = http.Response is { StatusCode: >= 400, HasStarted: false } ? ForBareStatus(http) : null;
        }
        catch (Exception fault) when (!http.RequestAborted.IsCancellationRequested)
        {
            problem = ForFault(http, fault);
            if (http.Response.HasStarted)
            {
                // Only a broken connection can still tell the client that the reply is not whole.
                http.Abort();
                return;
            }
        }

        if (problem is not null)
        {
            var title = ReasonPhrases.GetReasonPhrase(problem.Status);
            http.Response.StatusCode = problem.Status;
            await http.Response.WriteAsJsonAsync(
                new Problem(title, problem.Status, problem.Message, problem.Field),
                AdminJson.Options,
                "application/problem+json");
        }
    }

    private static AdminException ForBareStatus(HttpContext http) => new(
        http.Response.StatusCode,
        http.Response.StatusCode switch
        {
            StatusCodes.Status404NotFound when http.GetEndpoint() is null => "no such route; /openapi.json lists them",
            StatusCodes.Status405MethodNotAllowed => $"this route takes only {http.Response.Headers.Allow}",
            var status => ReasonPhrases.GetReasonPhrase(status),
        });

    private AdminException ForFault(HttpContext http, Exception fault)
    {
        switch (fault)
        {
            case AdminException problem:
                return problem;
            case BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } tooLarge:
                var limit = http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize;
                return new(tooLarge.StatusCode, $"the body is larger than the {limit} bytes that this route takes");
            case BadHttpRequestException bad:
                return new(bad.StatusCode, "the request is incomplete or not valid HTTP");
            default:
                LogFault(fault, http.GetEndpoint()?.DisplayName);
                return new(StatusCodes.Status500InternalServerError, "the node failed; its log has the cause");
        }
    }

    [LoggerMessage(LogLevel.Error, "The admin route {Route} failed")]
    private partial void LogFault(Exception fault, string? route);

    private sealed record Problem(
        string Title,
        int Status,
        string Detail,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Field);
}
