using System.Collections;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Hlr.Admin;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>
/// A subscriber's fields as text, in a cell or on the command line. A field is named as in the API, with dots for
/// inner ones: <c>call_forwarding.cfu.number</c>. Empty text is null, which stands for the default.
/// </summary>
internal static class FieldValues
{
    private const string EmptyList = "none";

    /// <summary>The type of a field that can be set, or null if there is no such field.</summary>
    public static Type? TypeOf(string field)
    {
        var names = field.Split('.');
        var type = names[0] switch
        {
            "imsi" => typeof(Imsi),
            "msisdn" => typeof(Msisdn),
            var name => SubscriberDocument.CardFieldTypes.GetValueOrDefault(name)
                ?? SubscriberDocument.SubscriptionFieldTypes.GetValueOrDefault(name),
        };
        return names.Skip(1).Aggregate(
            type, (outer, name) => outer is null ? null : SubscriberDocument.FieldsOf(outer).GetValueOrDefault(name));
    }

    /// <exception cref="FormatException">The text does not fit the field. The message shows no key.</exception>
    public static void Set(JsonObject document, string field, Type type, string text)
    {
        if (field.Split('.', 2) is [var outer, var inner])
        {
            var nested = document[outer] as JsonObject ?? (document[outer] = new JsonObject()).AsObject();
            Set(nested, inner, type, text);
        }
        else
        {
            document[field] = text == "" ? null : Parse(field, type, text);
        }
    }

    /// <summary>The text that <see cref="Set"/> reads as the same value.</summary>
    public static string Format(string field, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "",
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Number when field == "sqn" => $"0x{value.GetInt64():x12}",
        JsonValueKind.Array when value.GetArrayLength() == 0 => EmptyList,
        JsonValueKind.Array when string.Join(' ', value.EnumerateArray()) is var items && !IsEmptyList(items) => items,
        _ => value.GetRawText(),
    };

    private static JsonNode? Parse(string field, Type type, string text) => type switch
    {
        _ when field == "amf" => Amf(text),
        _ when type == typeof(Octets) => Key(text),
        _ when type == typeof(Imsi) || type == typeof(Msisdn) || type == typeof(NodeNumber) => Cells.Digits(text),
        _ when type == typeof(AuthenticationAlgorithm) => Algorithm(text),
        _ when type.IsEnum => text.ToLowerInvariant().Replace('_', '-'),
        _ when type == typeof(string) => text,
        _ when type == typeof(bool) => Flag(text),
        _ when type == typeof(int) || type == typeof(long) => Number(text),
        _ when type.IsAssignableTo(typeof(IEnumerable)) && text[0] != '[' => List(type.GenericTypeArguments[0], text),
        _ => Json(text),
    };

    private static string Key(string text)
    {
        var hex = Cells.Hex(text);
        return CardFields.FaultOfKey(hex) is { } fault ? throw new FormatException($"the key {fault}") : hex;
    }

    private static string Amf(string text) =>
        Cells.Hex(text) is { Length: >= 1 and <= 4 } hex && hex.All(char.IsAsciiHexDigit)
            ? hex.PadLeft(4, '0')
            : throw new FormatException($"{Cells.Show(text)} is not an AMF; give four hex digits, such as 8000");

    private static string Algorithm(string text) => ColumnNames.Fold(text) switch
    {
        "mil" => "milenage",
        "xor3g" => "xor",
        "comp1281" or "comp1282" or "comp1283" => $"comp128v{text[^1]}",
        var name => name,
    };

    private static bool Flag(string text) => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "y" or "on" or "1" => true,
        "false" or "no" or "n" or "off" or "0" => false,
        _ => throw new FormatException($"{Cells.Show(text)} is neither true nor false"),
    };

    private static long Number(string text)
    {
        var (digits, style) = text is ['0', 'x' or 'X', .. var hex]
            ? (hex, NumberStyles.AllowHexSpecifier)
            : (text, NumberStyles.None);
        return long.TryParse(digits, style, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new FormatException($"{Cells.Show(text)} is not a whole number");
    }

    private static JsonArray List(Type item, string text) => IsEmptyList(text)
        ? []
        : [.. text.Split([' ', ',', ';', '|', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries)
            .Select(each => Parse("", item, each))];

    private static bool IsEmptyList(string text) => text.Equals(EmptyList, StringComparison.OrdinalIgnoreCase);

    private static JsonNode? Json(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: new() { AllowDuplicateProperties = false });
        }
        catch (JsonException)
        {
            throw new FormatException("this field is written in JSON, as \"scmap subscribers show\" prints it");
        }
    }
}
