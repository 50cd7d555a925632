using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Decode;

/// <summary>The outermost layer of the messages to decode.</summary>
internal enum Layer
{
    M3ua,
    Sccp,
    Tcap,
}

/// <summary>Turns each line of hex into one line of JSON.</summary>
internal static class HexLines
{
    // The output is not for a web page, so text such as "*100#" or "+" stays readable.
    private static readonly JsonSerializerOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Translate(Layer layer, TextReader input, TextWriter output)
    {
        while (input.ReadLine() is { } line)
        {
            output.WriteLine(Describe(layer, line).ToJsonString(Readable));
        }
    }

    /// <summary>A member for each layer that could be read, and then either "reencoded" or "error".</summary>
    public static JsonObject Describe(Layer layer, string line)
    {
        var json = new JsonObject();
        try
        {
            var message = Decode(layer, ParseHex(line));
            foreach (var each in message.Layers)
            {
                json[each.Name] = each.ToJson();
            }

            var malformed = message.Layers.OfType<DecodedTcap>()
                .SelectMany(tcap => tcap.Components)
                .FirstOrDefault(component => component.Parameter.IsMalformed);
            json.Add(malformed is null
                ? new("reencoded", Json.Hex(message.Encode()))
                : new("error", malformed.Parameter.Undecoded));
        }
        catch (Exception fault) when (fault is FormatException or BerException)
        {
            json["error"] = fault.Message;
        }

        return json;
    }

    public static DecodedLayer Decode(Layer layer, ReadOnlyMemory<byte> encoded) => layer switch
    {
        Layer.M3ua => new DecodedM3ua(encoded),
        Layer.Sccp => new DecodedSccp(encoded),
        _ => new DecodedTcap(encoded, _ => MapSyntax.Unknown),
    };

    private static byte[] ParseHex(string line)
    {
        var digits = string.Concat(line.Where(character => !char.IsWhiteSpace(character) && character is not ':'));
        digits = digits.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? digits[2..] : digits;
        var fault = digits.Length == 0 ? "is empty"
            : !digits.All(char.IsAsciiHexDigit) ? "has a character that is not a hex digit"
            : digits.Length % 2 == 1 ? "has an odd number of hex digits"
            : null;
        return fault is null
            ? Convert.FromHexString(digits)
            : throw new FormatException($"the line {fault}: give one whole message on each line");
    }
}
