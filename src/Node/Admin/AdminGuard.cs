using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace SuperChargerMap.Node.Admin;

/// <summary>Lets through only the operator's requests: not those of a stranger, nor of a foreign web page.</summary>
internal sealed class AdminGuard(IPEndPoint address, string? token)
{
    private const string Scheme = "Bearer ";

    private readonly byte[]? tokenHash = token is null ? null : Hash(token);

    public Task CheckAsync(HttpContext http, RequestDelegate next)
    {
        var headers = http.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers.CacheControl = "no-store";

        CheckHost(http.Request);
        CheckOrigin(http.Request);
        CheckToken(http);
        return next(http);
    }

    // Hashes have one length, so a comparison of them does not give away the token's.
    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    /// <summary>A browser names the page behind a request; other clients send neither header.</summary>
    private static void CheckOrigin(HttpRequest request)
    {
        var own = $"{request.Scheme}://{request.Host}";
        var foreignOrigin = request.Headers.Origin is { Count: > 0 } origin
            && !own.Equals(origin, StringComparison.OrdinalIgnoreCase);

        // An image or a script comes without an Origin. A link that the operator follows is harmless.
        var foreignSite = request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        var followsLink = HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";
        if (foreignOrigin || (foreignSite && !followsLink))
        {
            throw new AdminException(
                StatusCodes.Status403Forbidden, "a web page from another origin may not use this node's admin API");
        }
    }

    /// <summary>
    /// A page can point its own DNS name at loopback and so become the same origin, but it then sends that name. On
    /// other addresses any name may be right, and the token keeps such a page out.
    /// </summary>
    private void CheckHost(HttpRequest request)
    {
        var host = request.Host.Host;
        var isLoopback = host == ""
            || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var literal) && IPAddress.IsLoopback(literal));
        if (IPAddress.IsLoopback(address.Address) && !isLoopback)
        {
            throw new AdminException(
                StatusCodes.Status403Forbidden, $"the Host header must be localhost or {address.Address}");
        }
    }

    private void CheckToken(HttpContext http)
    {
        if (tokenHash is null || http.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return;
        }

        var offered = http.Request.Headers.Authorization.ToString();
        if (!offered.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            || !CryptographicOperations.FixedTimeEquals(Hash(offered[Scheme.Length..].Trim()), tokenHash))
        {
            http.Response.Headers.WWWAuthenticate = "Bearer";
            throw new AdminException(
                StatusCodes.Status401Unauthorized, "send the node's admin_token as \"Authorization: Bearer TOKEN\"");
        }
    }
}
