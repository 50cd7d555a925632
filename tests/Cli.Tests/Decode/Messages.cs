using System.Net;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Cli.Tests.Decode;

/// <summary>Builds the messages that the decoder and the ladder are given.</summary>
internal static class Messages
{
    public static SccpAddress HlrTitle { get; } = SccpAddress.E164("9990001", Subsystem.Hlr);

    public static SccpAddress VlrTitle { get; } = SccpAddress.E164("9990021", Subsystem.Vlr);

    public static Component Invoke(int code, Octets? parameter, int id = 1) => new()
    {
        Invoke = new() { InvokeId = id, OperationCode = new() { LocalValue = code }, Parameter = parameter },
    };

    public static Component Invoke<TArg, TResult>(Operation<TArg, TResult> operation, TArg argument) =>
        Invoke(operation.Code, new Octets(operation.EncodeArgument(argument)));

    public static Component Result() => new() { ReturnResultLast = new() { InvokeId = 1 } };

    public static Component Result(int code, Octets parameter) => new()
    {
        ReturnResultLast = new()
        {
            InvokeId = 1,
            Result = new() { OperationCode = new() { LocalValue = code }, Parameter = parameter },
        },
    };

    public static Component Error(int code, Octets parameter) => new()
    {
        ReturnError = new() { InvokeId = 1, ErrorCode = new() { LocalValue = code }, Parameter = parameter },
    };

    /// <summary>A dialogue portion that proposes a MAP context.</summary>
    public static Octets Request(int arc, int version, MapOpenInfo? open = null) => Portion(new DialoguePdu
    {
        DialogueRequest = new()
        {
            ApplicationContextName = ContextName(arc, version),
            UserInformation = open is null ? null : [Wrap("0.4.0.0.1.1.1.1", new MapDialoguePdu { MapOpen = open })],
        },
    });

    /// <summary>A dialogue portion that refuses a context, and offers this one.</summary>
    public static Octets Refusal(int arc, int version) => Portion(new DialoguePdu
    {
        DialogueResponse = new()
        {
            ApplicationContextName = ContextName(arc, version),
            Result = AssociateResult.RejectPermanent,
            ResultSourceDiagnostic = new() { DialogueServiceUser = UserDiagnostic.ApplicationContextNameNotSupported },
        },
    });

    public static byte[] Begin(byte id, Octets? dialogue, params Component[] components) => Ber.Encode(
        new TcMessage { Begin = new() { Otid = [id], DialoguePortion = dialogue, Components = List(components) } });

    public static byte[] Continue(byte id, byte peersId, params Component[] components) => Ber.Encode(
        new TcMessage { Continue = new() { Otid = [id], Dtid = [peersId], Components = List(components) } });

    public static byte[] End(byte peersId, params Component[] components) =>
        Ber.Encode(new TcMessage { End = new() { Dtid = [peersId], Components = List(components) } });

    public static byte[] Abort(byte peersId, Octets dialogue) =>
        Ber.Encode(new TcMessage { Abort = new() { Dtid = [peersId], Reason = new() { UAbortCause = dialogue } } });

    public static SccpPacket Udt(SccpAddress from, SccpAddress to, byte[] tcap) =>
        new(tcap.Length > byte.MaxValue ? SccpMessageType.Ludt : SccpMessageType.Udt, to, from, tcap);

    public static byte[] Data(int from, int to, ReadOnlyMemory<byte> sccp) =>
        M3uaMessage.Of(M3uaType.Data, new ProtocolData(new(from), new(to), sccp).ToParameter()).Encode();

    public static byte[] ToHlr(byte[] tcap) => Data(2, 1, Udt(VlrTitle, HlrTitle, tcap).Encode());

    public static byte[] ToVlr(byte[] tcap) => Data(1, 2, Udt(HlrTitle, VlrTitle, tcap).Encode());

    /// <summary>Writes M3UA messages to a capture, a millisecond apart.</summary>
    public static string Capture(string path, IEnumerable<byte[]> messages)
    {
        using var writer = new PcapWriter(path);
        var (from, to) = (IPEndPoint.Parse("127.0.0.1:2906"), IPEndPoint.Parse("127.0.0.1:2905"));
        foreach (var (index, message) in messages.Index())
        {
            writer.Write(DateTimeOffset.UnixEpoch.AddMilliseconds(index), from, to, stream: 1, message);
        }

        return path;
    }

    private static ObjectId ContextName(int arc, int version) => ObjectId.Parse($"0.4.0.0.1.0.{arc}.{version}");

    private static Octets Portion(DialoguePdu pdu) => new(Ber.Encode(Wrap("0.0.17.773.1.1.1", pdu)));

    private static External Wrap<T>(string syntax, T value)
        where T : IAsnRecord<T>
    {
        var encoded = new Octets(Ber.Encode(value));
        return new External { DirectReference = ObjectId.Parse(syntax), Encoding = new() { SingleAsn1Type = encoded } };
    }

    private static ValueList<Octets>? List(Component[] components) =>
        components.Length == 0 ? null : components.Select(each => new Octets(Ber.Encode(each))).ToValueList();
}
