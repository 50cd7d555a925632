using System.Buffers.Binary;
using System.Runtime.InteropServices;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gsup;

/// <summary>Reads the type and the IMSI, and then elements in any order.</summary>
internal static class GsupDecoder
{
    // Far more than any real message has; it bounds the work that one frame can cause.
    private const int MaxElements = 128;

    public static GsupMessage Decode(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.IsEmpty)
        {
            throw new GsupFormatException("The message is empty.", GsupCause.InvalidMandatoryInformation);
        }

        var type = (GsupMessageType)bytes.Span[0];
        GsupMessage? message = null;
        try
        {
            var reader = new ElementReader(bytes[1..]);
            message = new GsupMessage(type, ReadImsi(ref reader));
            for (var count = 0; reader.MoveNext(); count++)
            {
                message = count < MaxElements
                    ? With(message, reader)
                    : throw new GsupFormatException($"There are over {MaxElements} elements.", GsupCause.ProtocolError);
            }

            return message;
        }
        catch (GsupFormatException fault)
        {
            fault.Beginning = message ?? new GsupMessage(type, default);
            throw;
        }
    }

    private static Imsi ReadImsi(ref ElementReader reader) =>
        reader.MoveNext() && reader.Tag == Tag.Imsi && Imsi.FromTbcd(reader.Value.Span) is { Length: >= 6 and <= 15 } imsi
            ? imsi
            : throw new GsupFormatException(
                "The first element must be an IMSI of 6 to 15 digits.", GsupCause.InvalidMandatoryInformation);

    private static GsupMessage With(GsupMessage message, in ElementReader element) => element.Tag switch
    {
        Tag.Cause => message with { Cause = (GsupCause)element.Octet },
        Tag.Domain => message with { Domain = (GsupDomain)element.Octet },
        Tag.MessageClass => message with { MessageClass = (GsupMessageClass)element.Octet },
        Tag.Msisdn => message with { Msisdn = new GsupNumber(element.Value) },
        Tag.HlrNumber => message with { HlrNumber = new AddressString(element.Value) },
        Tag.CancelType => message with { CancelType = (GsupCancelType)element.Octet },
        Tag.FreezePtmsi => message with { FreezePtmsi = true },
        Tag.PdpInfoComplete => message with { PdpInfoComplete = true },
        Tag.PdpInfo => message with { PdpContexts = [.. message.PdpContexts, ReadPdpInfo(element.Value)] },
        Tag.PdpContextId => message with { PdpContextIds = [.. message.PdpContextIds, element.Octet] },
        Tag.ChargingCharacteristics => message with { ChargingCharacteristics = element.Value },
        Tag.Pco => message with { Pco = element.Value },
        Tag.VectorsRequested => message with { VectorsRequested = element.Octet },
        Tag.AuthTuple => message with { AuthTuples = [.. message.AuthTuples, ReadAuthTuple(element.Value)] },
        Tag.Auts => message with { Auts = element.Sized(14) },
        Tag.Rand => message with { Rand = element.Sized(16) },
        Tag.SupportedRats => message with { SupportedRats = [.. MemoryMarshal.Cast<byte, GsupRat>(element.Value.Span)] },
        Tag.CurrentRat => message with { CurrentRat = (GsupRat)element.Octet },
        Tag.SessionId => message with { SessionId = BinaryPrimitives.ReadUInt32BigEndian(element.Sized(4).Span) },
        Tag.SessionState => message with { SessionState = (GsupSessionState)element.Octet },
        Tag.SsInfo => message with { SsInfo = element.Value },
        Tag.SmReference => message with { SmReference = element.Octet },
        Tag.SmDestination => message with { SmDestination = element.Value },
        Tag.SmOriginator => message with { SmOriginator = element.Value },
        Tag.SmUserData => message with { SmUserData = element.Value },
        Tag.SmMoreMessages => message with { SmMoreMessages = element.Octet },
        Tag.SmCause => message with { SmCause = element.Octet },
        Tag.SmAlertReason => message with { SmAlertReason = (GsupAlertReason)element.Octet },
        Tag.Imei => message with { Imei = new GsupNumber(element.Value) },
        Tag.ImeiResult => message with { ImeiResult = (GsupImeiResult)element.Octet },
        Tag.SourceName => message with { SourceName = new IpaName(element.Value) },
        Tag.DestinationName => message with { DestinationName = new IpaName(element.Value) },
        Tag.AnApdu => message with { AnApdu = element.Value },
        Tag.RrCause => message with { RrCause = element.Octet },
        Tag.BssapCause => message with { BssapCause = element.Octet },
        Tag.SessionManagementCause => message with { SessionManagementCause = element.Octet },
        _ => message with { Unknown = [.. message.Unknown, element.Element] },
    };

    private static GsupPdpInfo ReadPdpInfo(Octets value)
    {
        var info = new GsupPdpInfo();
        for (var element = new ElementReader(value.Memory); element.MoveNext();)
        {
            info = element.Tag switch
            {
                Tag.PdpContextId => info with { ContextId = element.Octet },
                Tag.PdpAddress => info with { Address = element.Value },
                Tag.Apn => info with { Apn = element.Value },
                Tag.Qos => info with { Qos = element.Value },
                Tag.ChargingCharacteristics => info with { ChargingCharacteristics = element.Value },
                _ => info with { Unknown = [.. info.Unknown, element.Element] },
            };
        }

        return info;
    }

    private static GsupAuthTuple ReadAuthTuple(Octets value)
    {
        var tuple = new GsupAuthTuple();
        for (var element = new ElementReader(value.Memory); element.MoveNext();)
        {
            tuple = element.Tag switch
            {
                Tag.Rand => tuple with { Rand = element.Sized(16) },
                Tag.Sres => tuple with { Sres = element.Sized(4) },
                Tag.Kc => tuple with { Kc = element.Sized(8) },
                Tag.Ik => tuple with { Ik = element.Sized(16) },
                Tag.Ck => tuple with { Ck = element.Sized(16) },
                Tag.Autn => tuple with { Autn = element.Sized(16) },
                Tag.Res => tuple with { Res = element.Value },
                _ => tuple with { Unknown = [.. tuple.Unknown, element.Element] },
            };
        }

        return tuple;
    }
}
