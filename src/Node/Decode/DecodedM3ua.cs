using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Node.Decode;

internal sealed class DecodedM3ua : DecodedLayer
{
    /// <exception cref="M3uaException">The octets are not an M3UA message.</exception>
    public DecodedM3ua(ReadOnlyMemory<byte> encoded)
    {
        Message = M3uaMessage.Decode(encoded);
        if (Message.Find(M3uaTag.ProtocolData) is not null)
        {
            var data = ProtocolData.From(Message);
            Data = data;
            Inner = data.ServiceIndicator == ProtocolData.SccpIndicator
                ? ReadPayload(data.UserData, payload => new DecodedSccp(payload))
                : new RawPayload(data.UserData, $"service indicator {data.ServiceIndicator} is not that of SCCP");
        }
    }

    public M3uaMessage Message { get; }

    public ProtocolData? Data { get; }

    public override string Name => "m3ua";

    public override DecodedLayer? Inner { get; }

    public override byte[] Encode()
    {
        var parameters = Message.Parameters.ToList();
        if (Data is { } data)
        {
            var place = parameters.FindIndex(parameter => parameter.Tag == M3uaTag.ProtocolData);
            parameters[place] = (data with { UserData = Inner!.Encode() }).ToParameter();
        }

        return (Message with { Parameters = parameters }).Encode();
    }

    public override JsonObject ToJson() => new JsonObject
    {
        ["message"] = Json.Name(Message.Type),
        ["class"] = (int)Message.Class,
        ["type"] = (int)Message.Type & 0xFF,
        ["label"] = Data is { } data ? Describe(data) : null,
        ["parameters"] = Json.Array(Message.Parameters
            .Where(parameter => parameter.Tag != M3uaTag.ProtocolData)
            .Select(parameter => Describe(parameter, isPart: false))),
    }.Trimmed();

    private static JsonObject Describe(ProtocolData data) => new()
    {
        ["opc"] = data.Origin.Value,
        ["dpc"] = data.Destination.Value,
        ["si"] = data.ServiceIndicator,
        ["ni"] = (int)data.NetworkIndicator,
        ["priority"] = data.Priority,
        ["sls"] = data.Sls,
    };

    // RFC 4666 nests parameters one deep, so a part that claims to have parts of its own is left as octets.
    private static JsonObject Describe(M3uaParameter parameter, bool isPart) => new()
    {
        [JsonNamingPolicy.SnakeCaseLower.ConvertName(parameter.Tag.ToString())] = parameter switch
        {
            { Tag: M3uaTag.InfoString } => Encoding.UTF8.GetString(parameter.Value.Span),
            { Tag: M3uaTag.Status } => Halves(parameter.Number, "type", "info"),
            { Tag: M3uaTag.UserCause } => Halves(parameter.Number, "cause", "user"),
            { Tag: M3uaTag.AffectedPointCode or M3uaTag.OriginatingPointCodeList } =>
                Json.Array(parameter.Numbers().Select(MaskedPointCode)),
            { Tag: M3uaTag.RoutingContext } => Json.Array(parameter.Numbers().Select(each => (JsonNode)each)),
            { IsNumeric: true } => parameter.Number,
            { IsNested: true } when !isPart =>
                Json.Array(parameter.Parts().Select(part => Describe(part, isPart: true))),
            _ => (JsonNode)Json.Hex(parameter.Value),
        },
    };

    private static JsonObject Halves(uint number, string high, string low) =>
        new() { [high] = number >> 16, [low] = number & 0xFFFF };

    private static JsonObject MaskedPointCode(uint number) =>
        new() { ["mask"] = number >> 24, ["point_code"] = number & 0xFFFFFF };
}
