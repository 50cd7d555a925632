using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Node.Decode;

internal enum TcapKind
{
    Begin,
    Continue,
    End,
    Abort,
    Unidirectional,
}

/// <summary>A TCAP message, with the MAP in its dialogue portion and components.</summary>
internal sealed class DecodedTcap : DecodedLayer
{
    private readonly TcMessage message;

    /// <param name="syntaxOf">
    /// Says how to read the components of a message that names no context. It is given the message, of which it may
    /// use the kind and the transaction ids.
    /// </param>
    /// <exception cref="BerException">The octets are not a TCAP message.</exception>
    public DecodedTcap(ReadOnlyMemory<byte> encoded, Func<DecodedTcap, MapSyntax> syntaxOf)
    {
        message = Ber.Decode<TcMessage>(encoded);
        (Kind, var dialogue, var components) = message switch
        {
            { Begin: { } begin } => (TcapKind.Begin, begin.DialoguePortion, begin.Components),
            { Continue: { } next } => (TcapKind.Continue, next.DialoguePortion, next.Components),
            { End: { } end } => (TcapKind.End, end.DialoguePortion, end.Components),
            { Abort: { } abort } => (TcapKind.Abort, abort.Reason?.UAbortCause, null),
            _ => (TcapKind.Unidirectional, message.Unidirectional!.DialoguePortion, message.Unidirectional.Components),
        };
        Dialogue = dialogue is { } portion ? new DecodedDialogue(portion) : null;
        Syntax = Dialogue?.ContextName is { } name ? MapSyntax.Named(name)
            : Kind == TcapKind.Begin ? syntaxOf(this).WithoutContextName()
            : syntaxOf(this);
        Components = [.. (components ?? []).Select(component => new DecodedComponent(component, Syntax))];
    }

    public TcapKind Kind { get; }

    public Octets? OriginId => message.Begin?.Otid ?? message.Continue?.Otid;

    public Octets? DestinationId => message.Continue?.Dtid ?? message.End?.Dtid ?? message.Abort?.Dtid;

    public PAbortCause? AbortCause => message.Abort?.Reason?.PAbortCause;

    /// <summary>The standard's name for that cause.</summary>
    public string? AbortReason => AbortCause is null ? null : AsnJson.ChosenWords(message.Abort!.Reason!);

    public DecodedDialogue? Dialogue { get; }

    public MapSyntax Syntax { get; }

    public IReadOnlyList<DecodedComponent> Components { get; }

    public override string Name => "tcap";

    private AsnRecord Body => (AsnRecord)message.PresentFields().Single().Value;

    public override byte[] Encode()
    {
        var dialogue = Dialogue?.Encode();
        var components = Components.Count == 0 ? null : Components.Select(each => each.Encode()).ToValueList();
        return Ber.Encode(Body switch
        {
            Begin begin => message with { Begin = begin with { DialoguePortion = dialogue, Components = components } },
            Continue next =>
                message with { Continue = next with { DialoguePortion = dialogue, Components = components } },
            End end => message with { End = end with { DialoguePortion = dialogue, Components = components } },
            Unidirectional lone => message with
            {
                Unidirectional = lone with { DialoguePortion = dialogue, Components = components ?? [] },
            },
            Abort abort when dialogue is not null =>
                message with { Abort = abort with { Reason = new() { UAbortCause = dialogue } } },
            _ => message,
        });
    }

    public override JsonObject ToJson() => new JsonObject
    {
        ["type"] = Json.Name(Kind),
        ["otid"] = OriginId?.ToString(),
        ["dtid"] = DestinationId?.ToString(),
        ["abort_cause"] = AbortReason,
        ["context"] = Dialogue?.ContextName is null ? null : Syntax.ContextTitle,
        ["dialogue"] = Dialogue?.ToJson(),
        ["components"] = Components.Count == 0 ? null : Json.Array(Components.Select(each => each.ToJson())),
        ["_unknown"] = AsnJson.Of(Body)["_unknown"]?.DeepClone(),
    }.Trimmed();
}
