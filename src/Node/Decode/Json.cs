using System.Text.Json;
using System.Text.Json.Nodes;

namespace SuperChargerMap.Node.Decode;

/// <summary>How the decoder spells values that do not come from ASN.1.</summary>
internal static class Json
{
    public static string Hex(ReadOnlyMemory<byte> octets) => Convert.ToHexStringLower(octets.Span);

    /// <summary>The name of the value in kebab-case, or its number if it has none.</summary>
    public static string Name(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static JsonArray Array(IEnumerable<JsonNode?> items) => [.. items];

    /// <summary>Removes the members that are null.</summary>
    public static JsonObject Trimmed(this JsonObject json)
    {
        foreach (var absent in json.Where(member => member.Value is null).ToList())
        {
            json.Remove(absent.Key);
        }

        return json;
    }
}
