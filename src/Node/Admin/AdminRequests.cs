using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using SuperChargerMap.Node.Admin;

namespace SuperChargerMap.Node;

/// <summary>What an admin route reads from its request. Bad input becomes a 400 that names the field.</summary>
public static class AdminRequests
{
    /// <summary>Reads the body as JSON whatever its content type, since curl and urllib call it a form.</summary>
    public static async Task<T> ReadJsonAsync<T>(this HttpRequest request)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        body.Position = 0;
        using var text = TextFile.OpenText(body);
        return JsonBody.Read<T>(text.ReadToEnd());
    }

    /// <summary>A part of the path, such as the <c>imsi</c> of <c>/v1/subscribers/{imsi}</c>.</summary>
    public static T RouteValue<T>(this HttpRequest request, string name) =>
        Parse<T>(name, (string)request.RouteValues[name]!);

    /// <summary>A parameter of the query, or the fallback where it is absent or empty.</summary>
    public static T QueryValue<T>(this HttpRequest request, string name, T fallback) =>
        request.Query[name].ToString() is { Length: > 0 } text ? Parse<T>(name, text) : fallback;

    /// <summary>Describes a route's body in OpenAPI. Unlike <c>Accepts</c>, it turns no content type away.</summary>
    public static RouteHandlerBuilder ReadsJson<T>(this RouteHandlerBuilder route)
        where T : notnull => route.Accepts<T>("application/json", "*/*");

    /// <summary>Raises the limit on the size of a body, for one route.</summary>
    public static TBuilder AllowBodyOf<TBuilder>(this TBuilder route, long bytes)
        where TBuilder : IEndpointConventionBuilder => route.WithMetadata(new RequestSizeLimitAttribute(bytes));

    private static T Parse<T>(string name, string text)
    {
        try
        {
            return (T)TextValue.ParserOf(typeof(T))!(text);
        }
        catch (FormatException fault)
        {
            var cause = ParseComplaint.WithoutText(fault, text);
            throw new AdminException(StatusCodes.Status400BadRequest, $"{name} {cause}", name);
        }
    }
}
