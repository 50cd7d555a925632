using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace SuperChargerMap.Node.WebConsole;

/// <summary>
/// Serves the console's files. They are the same at every node and hold no data, so they need no token: the page asks
/// for it, and gets all that it shows from the admin API.
/// </summary>
internal static class ConsolePage
{
    private const string Folder = "console/";

    // With Trusted Types and no policy, the browser itself refuses to parse any string as markup.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html",
        [".css"] = "text/css",
        [".js"] = "text/javascript",
        [".svg"] = "image/svg+xml",
    };

    public static void MapRoutes(IEndpointRouteBuilder routes)
    {
        var names = typeof(ConsolePage).Assembly.GetManifestResourceNames();
        foreach (var name in names.Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            var path = name == $"{Folder}index.html" ? "/" : $"/{name}";
            routes.MapGet(path, http => SendAsync(http.Response, name)).AllowAnonymous().ExcludeFromDescription();
        }
    }

    private static async Task SendAsync(HttpResponse response, string name)
    {
        await using var file = typeof(ConsolePage).Assembly.GetManifestResourceStream(name)!;
        response.ContentType = $"{MediaTypes[Path.GetExtension(name)]}; charset=utf-8";
        response.ContentLength = file.Length;
        response.Headers.ContentSecurityPolicy = Policy;
        await file.CopyToAsync(response.Body);
    }
}
