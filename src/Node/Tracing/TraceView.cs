using System.Text.Json.Nodes;
using SuperChargerMap.Node.Decode;
using SuperChargerMap.Node.Ladders;
using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Node.Tracing;

/// <summary>A trace as the admin API shows it.</summary>
/// <param name="Dropped">How many of its oldest messages are gone.</param>
/// <param name="Unread">How many messages of any subscriber went by unread, because the node was busy.</param>
internal sealed record TraceView(IReadOnlyList<MessageView> Messages, long Dropped, long Unread);

/// <param name="Number">Its place in the trace, from 1.</param>
/// <param name="Peer">The other end: its subsystem, and its title or else its point code.</param>
/// <param name="Decoded">A member for each layer, as <c>scmap decode</c> prints it.</param>
internal sealed record MessageView(
    long Number,
    DateTimeOffset Time,
    int Dialogue,
    bool Sent,
    string Peer,
    TcapKind Kind,
    IReadOnlyList<StepComponent> Components,
    string? Note,
    JsonObject Decoded)
{
    public static MessageView Of(StepMessage message, long number, PointCode own)
    {
        var step = message.Step;
        var sent = step.From.PointCode == own;
        var peer = NameOf(sent ? step.To : step.From);
        var decoded = Decode(message);
        return new MessageView(
            number, step.Time, step.Dialogue.Number, sent, peer, step.Kind, step.Components, step.Note, decoded);
    }

    private static string NameOf(Party party) =>
        $"{party.Subsystem?.ToString().ToUpperInvariant()} {party.Title ?? $"PC {party.PointCode}"}".TrimStart();

    /// <summary>Of a segmented message, the lower layers are those of the first segment.</summary>
    private static JsonObject Decode(StepMessage message)
    {
        var m3ua = new DecodedM3ua(message.Whole.Carriers[0].Message.Payload);
        DecodedLayer[] layers = [m3ua, m3ua.Inner!, message.Tcap];
        return new JsonObject(layers.Select(layer => KeyValuePair.Create(layer.Name, (JsonNode?)layer.ToJson())));
    }
}
