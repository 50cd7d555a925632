using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>Writes each subscriber of an export as the body of a PUT that would make it, without defaults.</summary>
internal sealed class ExportLines(bool withKeys)
{
    private const int MostRemembered = 1000;

    private static readonly IList<JsonPropertyInfo> CardProperties =
        AdminJson.Options.GetTypeInfo(typeof(CardFields)).Properties;

    /// <summary>Most subscribers share one of a few subscriptions.</summary>
    private readonly Dictionary<Subscription, (string Name, string Json)[]> services =
        new(ReferenceEqualityComparer.Instance);

    public void Write(Utf8JsonWriter json, Subscriber subscriber)
    {
        json.WriteStartObject();
        json.WriteString("imsi", subscriber.Imsi.ToString());
        json.WriteString("msisdn", subscriber.Msisdn?.ToString());
        if (withKeys && subscriber.Keys is { } keys)
        {
            WriteCard(json, CardFields.Of(keys, subscriber.Sqn));
        }

        foreach (var (name, value) in ServicesOf(subscriber.Subscription))
        {
            json.WritePropertyName(name);
            json.WriteRawValue(value, skipInputValidation: true);
        }

        json.WriteEndObject();
    }

    private static void WriteCard(Utf8JsonWriter json, CardFields card)
    {
        foreach (var property in CardProperties)
        {
            if (property.Get!(card) is { } value)
            {
                json.WritePropertyName(property.Name);
                JsonSerializer.Serialize(json, value, AdminJson.Options);
            }
        }
    }

    private (string Name, string Json)[] ServicesOf(Subscription subscription)
    {
        if (services.TryGetValue(subscription, out var known))
        {
            return known;
        }

        if (services.Count == MostRemembered)
        {
            services.Clear();
        }

        return services[subscription] =
            [.. subscription.WithoutDefaults().Select(field => (field.Key, field.Value?.ToJsonString() ?? "null"))];
    }
}
