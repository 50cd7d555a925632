using System.Text.Json.Nodes;
using SuperChargerMap.Map;

namespace SuperChargerMap.Node.Decode;

/// <summary>Shows the type, the address and the text of an SMS TPDU.</summary>
internal static class Tpdu
{
    /// <inheritdoc cref="TpduContent.Read"/>
    public static JsonObject? Describe(ReadOnlySpan<byte> tpdu, bool toMobile) =>
        TpduContent.Read(tpdu, toMobile) is not { } content ? null : new JsonObject
        {
            ["type"] = $"sms-{Json.Name(content.Kind)}",
            [content.Kind == TpduKind.Deliver ? "from" : "to"] = content.Party,
            ["text"] = content.Text,
        }.Trimmed();
}
