using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Http;

namespace SuperChargerMap.Node.Admin;

/// <summary>
/// Reads the body of a request strictly. The serializer's own messages name .NET types and quote input, which may be
/// a key, so every complaint is worded here.
/// </summary>
public static class JsonBody
{
    public static T Read<T>(string text)
    {
        using var document = Parse(string.IsNullOrWhiteSpace(text) ? "{}" : text);
        try
        {
            Check(document.RootElement, typeof(T), field: "");
            return document.Deserialize<T>(AdminJson.Options)!;
        }
        catch (InvalidOperationException) when (text.Contains(@"\u", StringComparison.Ordinal))
        {
            throw Problem("", "has an escape that is not Unicode text");
        }
    }

    private static JsonDocument Parse(string text)
    {
        try
        {
            return JsonDocument.Parse(text);
        }
        catch (JsonException fault)
        {
            var place = $"line {fault.LineNumber + 1}, byte {fault.BytePositionInLine + 1}";
            throw Problem("", $"is not valid JSON at {place}");
        }
    }

    private static void Check(JsonElement value, Type declared, string field)
    {
        var type = Nullable.GetUnderlyingType(declared) ?? declared;
        var contract = AdminJson.Options.GetTypeInfo(type);
        if (contract.Kind == JsonTypeInfoKind.Object)
        {
            Expect(value.ValueKind == JsonValueKind.Object, "an object");
            CheckMembers(value, contract, field);
        }
        else if (contract.Kind == JsonTypeInfoKind.Enumerable)
        {
            Expect(value.ValueKind == JsonValueKind.Array, "an array");
            foreach (var (index, item) in value.EnumerateArray().Index())
            {
                Check(item, contract.ElementType!, $"{field}[{index}]");
            }
        }
        else if (type == typeof(string) || ParsableJsonConverter.Handles(type))
        {
            Expect(value.ValueKind == JsonValueKind.String, "a string, in quotes");
            CheckValue(value, type, field);
        }
        else if (type.IsEnum && !type.IsDefined(typeof(FlagsAttribute), inherit: false))
        {
            // The serializer would read "a, b" as the sum of two values.
            var names = TextValue.NamesOf(type);
            Expect(
                value.ValueKind == JsonValueKind.String && names.Any(value.ValueEquals),
                $"one of: {string.Join(", ", names)}");
        }
        else
        {
            CheckValue(value, declared, field);
        }

        void Expect(bool fits, string wanted)
        {
            if (!fits)
            {
                throw Problem(field, $"must be {wanted}");
            }
        }
    }

    private static void CheckValue(JsonElement value, Type type, string field)
    {
        try
        {
            value.Deserialize(type, AdminJson.Options);
        }
        catch (FormatException fault)
        {
            throw Problem(field, ParseComplaint.WithoutText(fault, value.ToString()));
        }
        catch (JsonException)
        {
            throw Problem(field, "has a value of the wrong type or size");
        }
    }

    private static void CheckMembers(JsonElement value, JsonTypeInfo contract, string field)
    {
        var known = contract.Properties.ToDictionary(property => property.Name);
        var seen = new HashSet<string>();
        foreach (var member in value.EnumerateObject())
        {
            if (!known.TryGetValue(member.Name, out var property))
            {
                var name = member.Name[..Math.Min(member.Name.Length, 64)];
                throw Problem(Inner(name), $"is not a known member; {Spelling.Advice(name, known.Keys)}");
            }

            if (!seen.Add(member.Name))
            {
                throw Problem(Inner(member.Name), "is given twice");
            }

            if (member.Value.ValueKind == JsonValueKind.Null)
            {
                if (!property.IsGetNullable)
                {
                    throw Problem(Inner(member.Name), "cannot be null");
                }
            }
            else
            {
                Check(member.Value, property.PropertyType, Inner(member.Name));
            }
        }

        if (contract.Properties.FirstOrDefault(known => known.IsRequired && !seen.Contains(known.Name)) is { } missing)
        {
            throw Problem(Inner(missing.Name), "is missing");
        }

        string Inner(string name) => field == "" ? name : $"{field}.{name}";
    }

    private static AdminException Problem(string field, string cause) => field == ""
        ? new AdminException(StatusCodes.Status400BadRequest, $"the body {cause}")
        : new AdminException(StatusCodes.Status400BadRequest, $"{field} {cause}", field);
}
