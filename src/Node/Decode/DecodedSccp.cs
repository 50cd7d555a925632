using System.Text.Json.Nodes;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Node.Decode;

internal sealed class DecodedSccp : DecodedLayer
{
    /// <exception cref="SccpFormatException">The octets are not a connectionless SCCP message.</exception>
    public DecodedSccp(ReadOnlyMemory<byte> encoded)
    {
        Packet = SccpPacket.Decode(encoded);
        Inner = Packet switch
        {
            { Segmentation: { First: false } or { Remaining: > 0 } } =>
                new RawPayload(Packet.Data, "this is one segment of a longer message"),
            { Called.Subsystem: Subsystem.Management } => ReadPayload(Packet.Data, data => new DecodedScmg(data)),
            _ => ReadPayload(Packet.Data, data => new DecodedTcap(data, _ => MapSyntax.Between(Packet))),
        };
    }

    public SccpPacket Packet { get; }

    public override string Name => "sccp";

    public override DecodedLayer Inner { get; }

    public override byte[] Encode() => (Packet with { Data = Inner.Encode() }).Encode();

    public override JsonObject ToJson() => new JsonObject
    {
        ["type"] = Json.Name(Packet.Type),
        ["class"] = Packet.IsService ? null : Packet.ProtocolClass,
        ["return_on_error"] = Packet.IsService ? null : Packet.ReturnOnError,
        ["return_cause"] = Packet.IsService ? Json.Name(Packet.ReturnCause) : null,
        ["hop_counter"] = Packet.IsExtended ? Packet.HopCounter : null,
        ["called"] = Describe(Packet.Called),
        ["calling"] = Describe(Packet.Calling),
        ["segmentation"] = Packet.Segmentation is { } segmentation ? Describe(segmentation) : null,
        ["optional"] = OtherParameters() is { Count: > 0 } others ? others : null,
    }.Trimmed();

    private static JsonObject Describe(SccpAddress address) => new JsonObject
    {
        ["route_on"] = address.RoutesOnSubsystem ? "ssn" : "title",
        ["point_code"] = address.PointCode?.Value,
        ["ssn"] = (int?)address.Subsystem,
        ["digits"] = address.Digits,
        ["translation_type"] = address.Title?.TranslationType,
        ["plan"] = address.Title?.Plan?.ToString().ToLowerInvariant(),
        ["nature"] = address.Title?.Nature,
    }.Trimmed();

    private static JsonObject Describe(Segmentation segmentation) => new()
    {
        ["first"] = segmentation.First,
        ["in_sequence"] = segmentation.InSequence,
        ["remaining"] = segmentation.Remaining,
        ["reference"] = segmentation.Reference,
    };

    private JsonArray OtherParameters() => Json.Array(Packet.OptionalParameters
        .Where(parameter => parameter.Name != SccpParameter.SegmentationName)
        .Select(parameter => new JsonObject { ["name"] = parameter.Name, ["hex"] = Json.Hex(parameter.Value) }));
}

/// <summary>SCCP management.</summary>
internal sealed class DecodedScmg(ReadOnlyMemory<byte> encoded) : DecodedLayer
{
    public ScmgMessage Message { get; } = ScmgMessage.Decode(encoded.Span);

    public override string Name => "scmg";

    public override byte[] Encode() => Message.Encode();

    public override JsonObject ToJson() => new JsonObject
    {
        ["type"] = Json.Name(Message.Type),
        ["ssn"] = (int)Message.AffectedSubsystem,
        ["point_code"] = Message.AffectedPointCode.Value,
        ["multiplicity"] = Message.Multiplicity,
        ["congestion_level"] = Message.Type == ScmgType.SubsystemCongested ? Message.CongestionLevel : null,
    }.Trimmed();
}
