using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>A subscriber in JSON: the fields of its identity, card, subscription and status, side by side.</summary>
internal static class SubscriberDocument
{
    public static IReadOnlyDictionary<string, Type> CardFieldTypes { get; } = FieldsOf(typeof(CardFields));

    public static IReadOnlyDictionary<string, Type> SubscriptionFieldTypes { get; } = FieldsOf(typeof(Subscription));

    public static IReadOnlyDictionary<string, Type> StatusFieldTypes { get; } = FieldsOf(typeof(SubscriberStatus));

    public static IEnumerable<string> SettableFields =>
        ["imsi", "msisdn", .. CardFieldTypes.Keys, .. SubscriptionFieldTypes.Keys];

    /// <summary>Everything but the keys.</summary>
    public static JsonObject Show(Subscriber subscriber)
    {
        var document = new JsonObject { ["imsi"] = $"{subscriber.Imsi}", ["msisdn"] = subscriber.Msisdn?.ToString() };
        foreach (var (name, value) in ToJson(subscriber.Subscription).Concat(ToJson(SubscriberStatus.Of(subscriber))))
        {
            document[name] = value?.DeepClone();
        }

        return document;
    }

    public static JsonObject ToJson<T>(T value) => JsonSerializer.SerializeToNode(value, AdminJson.Options)!.AsObject();

    /// <summary>The members that a type has in JSON, in order.</summary>
    public static IReadOnlyDictionary<string, Type> FieldsOf(Type type) => new OrderedDictionary<string, Type>(
        AdminJson.Options.GetTypeInfo(type).Properties.Select(field => KeyValuePair.Create(
            field.Name, Nullable.GetUnderlyingType(field.PropertyType) ?? field.PropertyType)));
}
