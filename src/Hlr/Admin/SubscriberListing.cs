using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Admin;

/// <param name="Next">The <c>after</c> of the next page, or null on the last.</param>
/// <param name="Total">How many subscribers the HLR has, whatever was searched for.</param>
internal sealed record SubscriberPage(IReadOnlyList<JsonObject> Subscribers, Imsi? Next, int Total);

/// <summary>The routes that read many subscribers, in IMSI order.</summary>
internal sealed class SubscriberListing(EventLoop loop, Provisioning provisioning)
{
    public const int DefaultLimit = 100;
    public const int MaxLimit = 1000;

    /// <summary>The store may walk all its records for each page, so an export takes few, large ones.</summary>
    private const int ExportPage = 10_000;

    public async Task<IResult> PageAsync(HttpRequest request)
    {
        var prefix = PrefixOf(request);
        var after = request.QueryValue<Imsi?>("after", null);
        var msisdn = request.QueryValue<Msisdn?>("msisdn", null);
        var limit = request.QueryValue("limit", DefaultLimit);
        if (limit is < 1 or > MaxLimit)
        {
            throw Problems.Bad("limit", $"must be 1 to {MaxLimit}");
        }

        var found = msisdn is { } number ? await FindAsync(number, prefix) : await ListAsync(prefix, after, limit + 1);
        var page = new SubscriberPage(
            [.. found.Take(limit).Select(SubscriberDocument.Show)],
            found.Count > limit ? found[limit - 1].Imsi : null,
            await loop.InvokeAsync(() => provisioning.CountAsync().AsTask()));
        return Results.Json(page, AdminJson.Options);
    }

    public async Task ExportAsync(HttpRequest request, HttpResponse response)
    {
        var prefix = PrefixOf(request);
        var lines = new ExportLines(withKeys: request.QueryValue("keys", false));
        response.ContentType = "application/x-ndjson";
        using var json = new Utf8JsonWriter(response.BodyWriter);
        for (Imsi? after = null; await ListAsync(prefix, after, ExportPage) is [.., var last] page; after = last.Imsi)
        {
            foreach (var subscriber in page)
            {
                lines.Write(json, subscriber);
                json.Flush();
                json.Reset();
                response.BodyWriter.Write("\n"u8);
            }

            await response.BodyWriter.FlushAsync(request.HttpContext.RequestAborted);
        }
    }

    private static string PrefixOf(HttpRequest request)
    {
        var prefix = request.QueryValue("imsi_prefix", "");
        return prefix.Length <= 15 && prefix.All(char.IsAsciiDigit)
            ? prefix
            : throw Problems.Bad("imsi_prefix", "must be up to 15 digits");
    }

    private Task<IReadOnlyList<Subscriber>> ListAsync(string prefix, Imsi? after, int limit) =>
        loop.InvokeAsync(() => provisioning.ListAsync(prefix, after, limit).AsTask());

    private async Task<IReadOnlyList<Subscriber>> FindAsync(Msisdn msisdn, string prefix) =>
        await loop.InvokeAsync(() => provisioning.FindAsync(msisdn).AsTask()) is { } one && one.Imsi.StartsWith(prefix)
            ? [one]
            : [];
}
