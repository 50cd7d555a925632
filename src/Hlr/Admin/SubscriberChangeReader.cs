using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Node;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>Reads the documents of one request. Those with the same services share one patch.</summary>
internal sealed class SubscriberChangeReader
{
    private static readonly Dictionary<string, AuthenticationAlgorithm> Algorithms =
        Enum.GetValues<AuthenticationAlgorithm>().ToDictionary(each => each.ToString().ToLowerInvariant());

    private readonly Dictionary<string, SubscriptionPatch> patches = [];
    private readonly HashSet<string> seen = [];
    private readonly StringBuilder services = new();

    public SubscriberChange Read(JsonElement document)
    {
        if (document.ValueKind != JsonValueKind.Object)
        {
            throw new AdminException(StatusCodes.Status400BadRequest, "a subscriber must be a JSON object");
        }

        var change = new SubscriberChange();
        seen.Clear();
        services.Clear();
        try
        {
            foreach (var member in document.EnumerateObject())
            {
                ReadMember(change, new Field(member.Name, member.Value));
            }

            change.Services = services.Length > 0 ? PatchOf(services.Append('}').ToString()) : null;
            return change;
        }
        catch (InvalidOperationException)
        {
            throw Problems.NotUnicode();
        }
    }

    private static void ReadCardField(CardFields card, Field field)
    {
        switch (field.Name)
        {
            case "algorithm":
                card.Algorithm = field.Algorithm();
                break;
            case "k":
                card.K = field.Key();
                break;
            case "op":
                card.Op = field.Key();
                break;
            case "opc":
                card.Opc = field.Key();
                break;
            case "amf":
                card.Amf = field.Amf();
                break;
            case "sqn":
                card.Sqn = field.Number(Sqn.Max);
                break;
            case "ind_bits":
                card.IndBits = (int)field.Number(byte.MaxValue);
                break;
            case "gsm_algorithm":
                card.GsmAlgorithm = field.Algorithm();
                break;
            case "gsm_ki":
                card.GsmKi = field.Key();
                break;
            case "res_length":
                card.ResLength = (int)field.Number(byte.MaxValue);
                break;
            case "keccak_iterations":
                card.KeccakIterations = (int)field.Number(byte.MaxValue);
                break;
        }
    }

    private void ReadMember(SubscriberChange change, Field field)
    {
        var (name, isNull) = (field.Name, field.Value.ValueKind == JsonValueKind.Null);
        if (!seen.Add(name))
        {
            throw Problems.Bad(name, "is given twice");
        }

        if (name == "imsi")
        {
            change.Imsi = isNull ? null : field.Digits<Imsi>("6 to 15");
        }
        else if (name == "msisdn")
        {
            (change.SetsMsisdn, change.Msisdn) = (true, isNull ? null : field.Digits<Msisdn>("1 to 15"));
        }
        else if (SubscriberDocument.CardFieldTypes.ContainsKey(name))
        {
            change.DropsKeys |= isNull && name == "k";
            change.DropsGsmKey |= isNull && name is "gsm_ki" or "gsm_algorithm";
            if (!isNull)
            {
                ReadCardField(change.Card, field);
            }
        }
        else if (SubscriberDocument.SubscriptionFieldTypes.ContainsKey(name))
        {
            services.Append(services.Length == 0 ? "{\"" : ",\"").Append(name).Append("\":");
            services.Append(field.Value.GetRawText());
        }
        else if (!SubscriberDocument.StatusFieldTypes.ContainsKey(name))
        {
            var shown = name[..Math.Min(name.Length, 24)];
            throw Problems.Bad(
                shown, $"is not a known member; {Spelling.Advice(shown, [.. SubscriberDocument.SettableFields])}");
        }
    }

    private SubscriptionPatch PatchOf(string json) =>
        patches.TryGetValue(json, out var patch) ? patch : patches[json] = new SubscriptionPatch(json);

    private readonly record struct Field(string Name, JsonElement Value)
    {
        private string Text => Value.ValueKind == JsonValueKind.String
            ? Value.GetString()!
            : throw Problems.Bad(Name, "must be a string, in quotes");

        public T Digits<T>(string count)
            where T : struct, IParsable<T> => T.TryParse(Text, null, out var value)
            ? value
            : throw Problems.Bad(Name, $"must be {count} digits, without a plus or spaces");

        public Octets Key()
        {
            var text = Text;
            return CardFields.FaultOfKey(text) is { } fault
                ? throw Problems.Bad(Name, fault)
                : new Octets(Convert.FromHexString(text));
        }

        public Octets Amf() => Octets.TryParse(Text, out var amf) && amf.Length == sizeof(ushort)
            ? amf
            : throw Problems.Bad(Name, "must be four hex digits, such as 8000");

        public long Number(long most) =>
            Value.ValueKind == JsonValueKind.Number && Value.TryGetInt64(out var whole) && whole >= 0 && whole <= most
                ? whole
                : throw Problems.Bad(Name, $"must be a whole number from 0 to {most}");

        public AuthenticationAlgorithm Algorithm() => Algorithms.TryGetValue(Text, out var algorithm)
            ? algorithm
            : throw Problems.Bad(Name, $"must be one of: {string.Join(", ", Algorithms.Keys)}");
    }
}
