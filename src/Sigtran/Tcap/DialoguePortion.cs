using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>The dialogue portions of Q.773 4.2.3, encoded without the portion's own tag.</summary>
internal static class DialoguePortion
{
    private static readonly ObjectId DialogueSyntax = ObjectId.Parse("0.0.17.773.1.1.1");
    private static readonly BitString Version1 = BitString.Of(DialogueVersionBits.Version1);

    public static byte[] Request(Octets context, External? information) => Encode(new()
    {
        DialogueRequest = new()
        {
            ProtocolVersion = Version1,
            ApplicationContextName = new ObjectId(context),
            UserInformation = information is null ? null : [information],
        },
    });

    public static byte[] Acceptance(Octets context) =>
        Response(context, AssociateResult.Accepted, new() { DialogueServiceUser = UserDiagnostic.Null });

    public static byte[] ContextRefusal(Octets context) => Response(
        context,
        AssociateResult.RejectPermanent,
        new() { DialogueServiceUser = UserDiagnostic.ApplicationContextNameNotSupported });

    public static byte[] VersionRefusal(Octets context) => Response(
        context,
        AssociateResult.RejectPermanent,
        new() { DialogueServiceProvider = ProviderDiagnostic.NoCommonDialoguePortion });

    public static byte[] Abort(AbrtSource source, External? information = null) => Encode(new()
    {
        DialogueAbort = new() { AbortSource = source, UserInformation = information is null ? null : [information] },
    });

    /// <summary>Null for a portion that is absent, or is not a PDU of a structured dialogue.</summary>
    public static DialoguePdu? Read(ReadOnlyMemory<byte> portion)
    {
        try
        {
            var external = portion.IsEmpty ? null : Ber.Decode<External>(portion);
            return external?.DirectReference == DialogueSyntax
                && (external.Encoding.SingleAsn1Type ?? external.Encoding.OctetAligned) is { } pdu
                ? Ber.Decode<DialoguePdu>(pdu.Memory)
                : null;
        }
        catch (BerException)
        {
            return null;
        }
    }

    /// <summary>What an Abort, or an End that refuses, has to say.</summary>
    public static TcapFailure FailureOf(in TransactionMessage message) => message switch
    {
        { Cause: { } cause } => new(TcapFailureKind.ProviderAbort, $"its TCAP aborted with {cause}") { Cause = cause },
        { Dialogue.IsEmpty: true } => new(TcapFailureKind.BareAbort, "it aborted without a reason"),
        _ => Read(message.Dialogue) switch
        {
            { DialogueResponse: { } refusal } => FailureOf(refusal),
            { DialogueAbort: { AbortSource: AbrtSource.DialogueServiceUser } } =>
                new(TcapFailureKind.UserAbort, "it aborted"),
            _ => new(TcapFailureKind.Abnormal, "it aborted the dialogue as abnormal"),
        },
    };

    private static TcapFailure FailureOf(AareApdu refusal) => refusal.ResultSourceDiagnostic switch
    {
        { DialogueServiceUser: UserDiagnostic.ApplicationContextNameNotSupported } => new(
            TcapFailureKind.ContextNotSupported,
            $"it does not support the context, and names {refusal.ApplicationContextName}")
        {
            Context = refusal.ApplicationContextName.Contents,
        },
        { DialogueServiceProvider: ProviderDiagnostic.NoCommonDialoguePortion } =>
            new(TcapFailureKind.NoCommonDialoguePortion, "it has no dialogue portion in common with us"),
        _ => new(TcapFailureKind.Refused, "it refused the dialogue"),
    };

    private static byte[] Response(Octets context, AssociateResult result, AssociateSourceDiagnostic diagnostic) =>
        Encode(new()
        {
            DialogueResponse = new()
            {
                ProtocolVersion = Version1,
                ApplicationContextName = new ObjectId(context),
                Result = result,
                ResultSourceDiagnostic = diagnostic,
            },
        });

    private static byte[] Encode(DialoguePdu pdu) => Ber.Encode(new External
    {
        DirectReference = DialogueSyntax,
        Encoding = new() { SingleAsn1Type = new Octets(Ber.Encode(pdu)) },
    });
}
