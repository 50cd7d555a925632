using System.Globalization;
using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Cli.Tests.Decode;

/// <summary>Our reading of a message, under tshark's field names and in its spelling.</summary>
internal sealed class TsharkFields(DecodedLayer message)
{
    private readonly DecodedM3ua? m3ua = message as DecodedM3ua;
    private readonly DecodedSccp? sccp = message.Layers.OfType<DecodedSccp>().SingleOrDefault();
    private readonly DecodedTcap? tcap = message.Layers.OfType<DecodedTcap>().SingleOrDefault();

    private IReadOnlyList<DecodedComponent> Components => tcap?.Components ?? [];

    public string[] this[string field] => [.. Values(field).OfType<object>().Select(Spell)];

    private static string Spell(object value) => value switch
    {
        Enum number => number.ToString("D"),
        bool flag => flag ? "1" : "0",
        BitString bits => bits.Octets.ToString(),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static string? Hex(object? number, int digits = 2) =>
        number is null ? null : "0x" + Convert.ToInt32(number, null).ToString($"x{digits}", null);

    private static NotSupportedException Unknown(string field) => new($"Teach this test the field {field}.");

    private IEnumerable<object?> Values(string field) => field.Split('.', 2) switch
    {
        ["m3ua", var name] => M3ua(name),
        ["sccp", var name] => [Sccp(name, sccp?.Packet)],
        ["sccpmg", "message_type"] => message.Layers.OfType<DecodedScmg>().Select(scmg => Hex(scmg.Message.Type)),
        ["tcap", var name] => [Tcap(name)],
        ["gsm_old", "invokeID"] => Components.Select(component => (object?)component.InvokeId),
        ["gsm_old", "localValue"] => Components.Select(component => (object?)component.Code?.LocalValue),
        ["gsm_map", "old.Component"] => Components.Select(component => (object?)((int)component.Kind + 1)),
        _ => new TsharkMapFields(tcap).Values(field) ?? throw Unknown(field),
    };

    private IEnumerable<object?> M3ua(string name) => name switch
    {
        "message_class" => [m3ua!.ToJson()["class"]],
        "message_type" => [m3ua!.ToJson()["type"]],
        "protocol_data_opc" or "protocol_data_dpc" or "protocol_data_si" =>
            [m3ua!.ToJson()["label"]![name["protocol_data_".Length..]]],
        "status_type" or "status_info" => Parameters("status").Select(status => status![name["status_".Length..]]),
        "affected_point_code_pc" =>
            Parameters("affected_point_code").SelectMany(list => list!.AsArray()).Select(each => each!["point_code"]),
        "routing_context" => Parameters(name).SelectMany(list => list!.AsArray()),
        "asp_identifier" or "error_code" or "info_string" or "network_appearance" or "traffic_mode_type" =>
            Parameters(name),
        _ => throw Unknown($"m3ua.{name}"),
    };

    private IEnumerable<JsonNode?> Parameters(string name) =>
        m3ua!.ToJson()["parameters"]!.AsArray().Select(parameter => parameter![name]).OfType<JsonNode>();

    private object? Sccp(string name, SccpPacket? packet) => name switch
    {
        // tshark shows the first octet of a dummy payload as a message type too.
        "message_type" => Hex(packet is null ? m3ua!.Inner!.Encode()[0] : (byte)packet.Type),
        "return_cause" => Hex(packet!.ReturnCause),
        "called.digits" => packet!.Called.Digits,
        "called.pc" => packet!.Called.PointCode,
        "called.ssn" => packet!.Called.Subsystem,
        "calling.digits" => packet!.Calling.Digits,
        "calling.pc" => packet!.Calling.PointCode,
        "calling.ssn" => packet!.Calling.Subsystem,
        "segmentation.first" => Hex(packet!.Segmentation?.First),
        "segmentation.remaining" => Hex(packet!.Segmentation?.Remaining),
        "segmentation.slr" => Hex(packet!.Segmentation?.Reference, digits: 6),
        _ => throw Unknown($"sccp.{name}"),
    };

    private object? Tcap(string name) => name switch
    {
        "otid" => tcap?.OriginId,
        "dtid" => tcap?.DestinationId,
        "p_abortCause" => tcap?.AbortCause,
        "application_context_name" => tcap?.Dialogue?.ContextName,
        "result" => tcap?.Dialogue?.Pdu?.DialogueResponse?.Result,
        _ => throw Unknown($"tcap.{name}"),
    };
}
