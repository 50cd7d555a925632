using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>
/// The If-Match and If-None-Match of a request (RFC 9110 13.1). A tag has two halves: what is provisioned, and what
/// the network changes. A write is checked against the first only, so a mobile that moves does not fail an edit.
/// </summary>
internal sealed class Preconditions(string[] ifMatch, string[] ifNoneMatch)
{
    private const string Any = "*";

    public static Preconditions Of(HttpRequest request) =>
        new(TagsIn(request, "If-Match"), TagsIn(request, "If-None-Match"));

    public static string TagOf(Subscriber subscriber) => $"\"{WholeTagOf(subscriber)}\"";

    public bool AlreadyHas(Subscriber subscriber) =>
        ifNoneMatch.Any(tag => tag == Any || tag == WholeTagOf(subscriber));

    public void Check(Imsi imsi, Subscriber? stored)
    {
        if (ifMatch.Length > 0 && !Matches(ifMatch, stored))
        {
            throw Failed(stored is null
                ? $"there is no subscriber with IMSI {imsi}"
                : $"subscriber {imsi} has changed since it was read; read it again");
        }

        if (Matches(ifNoneMatch, stored))
        {
            throw Failed($"subscriber {imsi} already exists");
        }
    }

    private static bool Matches(string[] tags, Subscriber? stored) =>
        stored is not null && tags.Any(tag => tag == Any || tag.Split('-')[0] == ProvisionedTagOf(stored));

    // A tag that is not well formed must fail to match; the framework's parser would drop it, and the condition too.
    private static string[] TagsIn(HttpRequest request, string header) =>
    [
        .. request.Headers[header]
            .SelectMany(line => line!.Split(',', StringSplitOptions.TrimEntries))
            .Select(tag => (tag.StartsWith("W/", StringComparison.Ordinal) ? tag[2..] : tag).Trim('"')),
    ];

    private static string WholeTagOf(Subscriber subscriber) =>
        $"{ProvisionedTagOf(subscriber)}-{Digest(SubscriberStatus.Of(subscriber))}";

    private static string ProvisionedTagOf(Subscriber subscriber) =>
        Digest(new { subscriber.Msisdn, subscriber.Subscription, subscriber.Keys?.Encoded });

    private static string Digest<T>(T value) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value, AdminJson.Options)), 0, 8);

    private static AdminException Failed(string detail) => new(StatusCodes.Status412PreconditionFailed, detail);
}
