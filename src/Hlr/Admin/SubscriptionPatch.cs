using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Node.Admin;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>A merge patch (RFC 7396) of a subscription. A field that it removes takes its default.</summary>
internal sealed class SubscriptionPatch(string json)
{
    private readonly JsonElement patch = JsonElement.Parse(json);

    /// <summary>An import applies one patch to the same few subscriptions many times.</summary>
    private readonly Dictionary<Subscription, Subscription> results = new(ReferenceEqualityComparer.Instance);

    public Subscription ApplyTo(Subscription basis) =>
        results.TryGetValue(basis, out var result) ? result : results[basis] = Compute(basis);

    private static JsonNode? Merge(JsonNode? target, JsonElement patch)
    {
        if (patch.ValueKind != JsonValueKind.Object)
        {
            return JsonNode.Parse(patch.GetRawText());
        }

        var merged = target as JsonObject ?? [];
        foreach (var member in patch.EnumerateObject())
        {
            var old = merged[member.Name];
            merged.Remove(member.Name);
            if (member.Value.ValueKind != JsonValueKind.Null)
            {
                merged[member.Name] = Merge(old, member.Value);
            }
        }

        return merged;
    }

    private Subscription Compute(Subscription basis)
    {
        try
        {
            var result = JsonBody.Read<Subscription>(Merge(SubscriberDocument.ToJson(basis), patch)!.ToJsonString());
            result.Validate();
            return result == basis ? basis : result;
        }
        catch (SubscriptionException fault)
        {
            throw new AdminException(StatusCodes.Status400BadRequest, fault.Message, fault.Field);
        }
        catch (InvalidOperationException) when (json.Contains(@"\u", StringComparison.Ordinal))
        {
            throw Problems.NotUnicode();
        }
    }
}
