using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Node.Decode;

/// <summary>The dialogue portion of a TCAP message (Q.773 4.2.3), and MAP's PDU within it (TS 29.002 17.4).</summary>
internal sealed class DecodedDialogue
{
    private const string UserInformation = "user-information";

    private static readonly ObjectId Structured = ObjectId.Parse("0.0.17.773.1.1.1");
    private static readonly ObjectId Unstructured = ObjectId.Parse("0.0.17.773.1.2.1");
    private static readonly ObjectId MapDialogue = ObjectId.Parse("0.4.0.0.1.1.1.1");

    private readonly External portion;
    private readonly List<(External Wrapper, MapDialoguePdu? Map)> users;

    public DecodedDialogue(Octets encoded)
    {
        portion = Ber.Decode<External>(encoded.Memory);

        // The one PDU of an unstructured dialogue has the tag and the fields of a request.
        Pdu = Unwrap<DialoguePdu>(portion, Structured) ?? Unwrap<DialoguePdu>(portion, Unstructured);
        var information = Pdu?.DialogueRequest?.UserInformation
            ?? Pdu?.DialogueResponse?.UserInformation
            ?? Pdu?.DialogueAbort?.UserInformation;
        users = [.. (information ?? []).Select(each => (each, Unwrap<MapDialoguePdu>(each, MapDialogue)))];
    }

    /// <summary>Null if the portion has an abstract syntax of the user's own.</summary>
    public DialoguePdu? Pdu { get; }

    public ObjectId? ContextName =>
        Pdu?.DialogueRequest?.ApplicationContextName ?? Pdu?.DialogueResponse?.ApplicationContextName;

    public MapDialoguePdu? Map => users.Select(user => user.Map).FirstOrDefault(map => map is not null);

    public Octets Encode()
    {
        var information = users.Count == 0 ? null : users.Select(user => Wrap(user.Wrapper, user.Map)).ToValueList();
        var pdu = Pdu switch
        {
            { DialogueRequest: { } request } =>
                Pdu with { DialogueRequest = request with { UserInformation = information } },
            { DialogueResponse: { } response } =>
                Pdu with { DialogueResponse = response with { UserInformation = information } },
            { DialogueAbort: { } abort } => Pdu with { DialogueAbort = abort with { UserInformation = information } },
            _ => Pdu,
        };
        return new Octets(Ber.Encode(Wrap(portion, pdu)));
    }

    public JsonNode ToJson()
    {
        if (Pdu is null)
        {
            return AsnJson.Of(portion);
        }

        var json = AsnJson.Of(Pdu).AsObject();
        if (users.Count > 0)
        {
            var contents = users.Select(user => (AsnRecord?)user.Map ?? user.Wrapper);
            json[0]![UserInformation] = Json.Array(contents.Select(AsnJson.Of));
        }

        return json;
    }

    private static T? Unwrap<T>(External wrapper, ObjectId syntax)
        where T : class, IAsnRecord<T> =>
        wrapper.DirectReference == syntax && wrapper.Encoding.SingleAsn1Type is { } value
            ? Ber.Decode<T>(value.Memory)
            : null;

    private static External Wrap<T>(External wrapper, T? value)
        where T : class, IAsnRecord<T> =>
        value is null ? wrapper : wrapper with { Encoding = new() { SingleAsn1Type = new Octets(Ber.Encode(value)) } };
}
