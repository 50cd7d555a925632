using System.Buffers;
using System.Collections;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Node.Decode;

/// <summary>
/// The codec's JSON for a value, with a reading added beside each octet string that has a format of its own. The key
/// of a reading is that of its field and a suffix after an underscore, which no ASN.1 identifier contains.
/// </summary>
internal static class AsnJson
{
    public static JsonNode Of(AsnRecord record) => Explain(JsonNode.Parse(record.ToString())!, record);

    public static JsonNode Of(AsnType type, object value) => value switch
    {
        PartialRecord record => Of(record),
        OddIdentity identity => identity.Text,
        List<object> partialList => Json.Array(partialList.Select(item => Of(type.Item!, item))),
        _ => Explain(Plain(type, value), value),
    };

    /// <summary>The innermost alternative of a CHOICE: its value if that is a name, and else its own name.</summary>
    public static string ChosenWords(AsnRecord choice) => choice.PresentFields().FirstOrDefault() switch
    {
        (_, AsnRecord inner) when inner.PresentFields().Any() => ChosenWords(inner),
        (var field, Enum value) => Words(field.Type, value),
        var (field, _) => field?.Name ?? "",
    };

    /// <summary>The standard's name for an enumerated value.</summary>
    public static string Words(AsnType type, Enum value) => Plain(type, value).ToString();

    /// <summary>The text of USSD, or of an LCS name or code word, in the record that has its coding scheme.</summary>
    public static string? TextOf(object? record) => record switch
    {
        UssdArg ussd => Text(ussd.UssdDataCodingScheme, ussd.UssdString),
        UssdRes ussd => Text(ussd.UssdDataCodingScheme, ussd.UssdString),
        LcsClientName name => Text(name.DataCodingScheme, name.NameString),
        LcsRequestorId requestor => Text(requestor.DataCodingScheme, requestor.RequestorIdString),
        LcsCodeword word => Text(word.DataCodingScheme, word.LcsCodewordString),
        _ => null,
    };

    private static JsonObject Of(PartialRecord record)
    {
        var json = new JsonObject();
        record.Fields.ForEach(each => json[each.Field.Name] = Of(each.Field.Type, each.Value));
        json["_unknown"] = Strings(record.Unknown);
        json["_missing"] = Strings(record.Missing);
        return json.Trimmed();

        static JsonArray? Strings<T>(List<T> items) =>
            items.Count == 0 ? null : Json.Array(items.Select(item => (JsonNode)$"{item}"));
    }

    private static string? Text(Octets scheme, Octets text) =>
        scheme.IsEmpty ? null : MessageText.OfUssd(scheme[0], text.Span);

    private static JsonNode Plain(AsnType type, object value)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            type.WriteJson(writer, value);
        }

        return JsonNode.Parse(buffer.WrittenSpan)!;
    }

    private static JsonNode Explain(JsonNode json, object value)
    {
        if (json is JsonArray items && value is IEnumerable list)
        {
            foreach (var (item, itemValue) in items.Zip(list.Cast<object>()))
            {
                Explain(item!, itemValue);
            }
        }
        else if (json is JsonObject members && value is AsnRecord record)
        {
            foreach (var (field, fieldValue) in record.PresentFields())
            {
                Explain(members[field.Name]!, fieldValue);
                if (Reading(record, field, fieldValue) is (var suffix, { } reading))
                {
                    members.Insert(members.IndexOf(field.Name) + 1, $"{field.Name}_{suffix}", reading);
                }
            }
        }

        return json;
    }

    private static (string Suffix, JsonNode? Reading) Reading(AsnRecord owner, AsnField field, object value) =>
        (field.Name, field.Type.Name, value) switch
        {
            (_, _, AddressString { Nature: AddressNature.International, Plan: NumberingPlan.Isdn }) => default,
            (_, _, AddressString address) => ("type", $"{Json.Name(address.Nature)}, {Json.Name(address.Plan)}"),
            (_, "GSN-Address", Octets { Length: 5 or 17 } gsn) => ("ip", new IPAddress(gsn.Span[1..]).ToString()),
            (_, "APN", Octets name) => ("text", ApnName.Decode(name.Span)),
            ("sm-RP-UI", _, Octets tpdu) when owner is not (MoForwardSmRes or MtForwardSmRes) =>
                ("tpdu", Tpdu.Describe(tpdu.Span, IsToMobile(owner))),
            ("sm-RP-SMEA", _, Octets address) => ("digits", TpduContent.Address(address.Span)),
            ("ussd-String" or "nameString" or "requestorIDString" or "lcsCodewordString", _, _) =>
                ("text", TextOf(owner)),
            _ => default,
        };

    private static bool IsToMobile(AsnRecord owner) =>
        owner is MtForwardSmArg or ForwardSmArg { SmRpDa.ServiceCentreAddressDa: null };
}
