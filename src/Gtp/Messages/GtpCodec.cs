using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

internal readonly record struct GtpHeader(GtpMessageType Type, uint Teid, ushort Sequence);

/// <summary>The header of TS 29.060 clause 6, and the choice of message by its type.</summary>
internal static class GtpCodec
{
    public const int Version = 1;
    public const int VersionShift = 5;

    private const int IsGtpBit = 0x10;
    private const int ExtensionBit = 0x04;
    private const int SequenceBit = 0x02;
    private const int OptionalFieldsSize = 4;
    private const int MustUnderstandBit = 0x80;

    public static Octets Encode(GtpMessage message)
    {
        var elements = new ElementList();
        message.Write(elements);
        elements.AddAll(message.Unknown);
        var body = elements.Write();
        return new OctetWriter()
            .Byte((Version << VersionShift) | IsGtpBit | SequenceBit)
            .Byte((int)message.Type)
            .UInt16(OptionalFieldsSize + body.Length)
            .UInt32(message.Teid)
            .UInt16(message.Sequence)
            .Byte(0) // N-PDU number
            .Byte(0) // no extension header
            .Put(body)
            .ToOctets();
    }

    public static GtpMessage Decode(Octets datagram)
    {
        var reader = new OctetReader(datagram);
        var flags = reader.Byte();
        if (flags >> VersionShift != Version || (flags & IsGtpBit) == 0 || (flags & SequenceBit) == 0)
        {
            throw new GtpFormatException($"Flags 0x{flags:x2} are not those of GTPv1-C with a sequence number.");
        }

        var type = (GtpMessageType)reader.Byte();
        var length = reader.UInt16();
        var header = new GtpHeader(type, reader.UInt32(), reader.UInt16());
        var firstExtension = reader.Take(2)[1];
        try
        {
            var body = new OctetReader(length >= OptionalFieldsSize
                ? reader.Take(length - OptionalFieldsSize)
                : throw new GtpFormatException($"A length of {length} leaves no room for the sequence number."));
            SkipExtensionHeaders(body, (flags & ExtensionBit) == 0 ? 0 : firstExtension);
            var elements = ElementList.Read(body);
            return Read(type, elements) with
            {
                Teid = header.Teid,
                Sequence = header.Sequence,
                Unknown = elements.Remaining,
            };
        }
        catch (GtpFormatException fault)
        {
            fault.Header = header;
            throw;
        }
    }

    /// <summary>The response that rejects a request of this type, or null if it has none.</summary>
    public static GtpResponse? Rejection(GtpMessageType request, GtpCause cause) => request switch
    {
        GtpMessageType.CreatePdpContextRequest => new CreatePdpContextResponse(cause),
        GtpMessageType.UpdatePdpContextRequest => new UpdatePdpContextResponse(cause),
        GtpMessageType.DeletePdpContextRequest => new DeletePdpContextResponse(cause),
        GtpMessageType.PduNotificationRequest => new PduNotificationResponse(cause),
        GtpMessageType.PduNotificationRejectRequest => new PduNotificationRejectResponse(cause),
        GtpMessageType.IdentificationRequest => new IdentificationResponse(cause),
        GtpMessageType.SgsnContextRequest => new SgsnContextResponse(cause),
        _ => null,
    };

    private static void SkipExtensionHeaders(OctetReader reader, int type)
    {
        while (type != 0)
        {
            if ((type & MustUnderstandBit) != 0)
            {
                throw new GtpFormatException(
                    $"Extension header 0x{type:x2} is not supported.", GtpCause.UnknownMandatoryExtensionHeader);
            }

            // The length counts units of four octets, its own and that of the next type included.
            var units = reader.Byte();
            type = units > 0
                ? reader.Take((units * 4) - 1).Span[^1]
                : throw new GtpFormatException("An extension header has a length of 0.");
        }
    }

    private static GtpMessage Read(GtpMessageType type, ElementList elements) => type switch
    {
        GtpMessageType.EchoRequest => new EchoRequest(),
        GtpMessageType.VersionNotSupported => new VersionNotSupported(),
        GtpMessageType.EchoResponse => EchoResponse.Read(elements),
        GtpMessageType.CreatePdpContextRequest => CreatePdpContextRequest.Read(elements),
        GtpMessageType.CreatePdpContextResponse => CreatePdpContextResponse.Read(elements),
        GtpMessageType.UpdatePdpContextRequest => UpdatePdpContextRequest.Read(elements),
        GtpMessageType.UpdatePdpContextResponse => UpdatePdpContextResponse.Read(elements),
        GtpMessageType.DeletePdpContextRequest => DeletePdpContextRequest.Read(elements),
        GtpMessageType.DeletePdpContextResponse => DeletePdpContextResponse.Read(elements),
        GtpMessageType.PduNotificationRequest => PduNotificationRequest.Read(elements),
        GtpMessageType.PduNotificationResponse => PduNotificationResponse.Read(elements),
        GtpMessageType.PduNotificationRejectRequest => PduNotificationRejectRequest.Read(elements),
        GtpMessageType.PduNotificationRejectResponse => PduNotificationRejectResponse.Read(elements),
        GtpMessageType.IdentificationRequest => IdentificationRequest.Read(elements),
        GtpMessageType.IdentificationResponse => IdentificationResponse.Read(elements),
        GtpMessageType.SgsnContextRequest => SgsnContextRequest.Read(elements),
        GtpMessageType.SgsnContextResponse => SgsnContextResponse.Read(elements),
        GtpMessageType.SgsnContextAcknowledge => SgsnContextAcknowledge.Read(elements),
        GtpMessageType.SupportedExtensionHeadersNotification => SupportedExtensionHeadersNotification.Read(elements),
        _ => throw new GtpFormatException($"Message type {(int)type} is not supported."),
    };
}
