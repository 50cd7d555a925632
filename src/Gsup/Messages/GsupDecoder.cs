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
            List<ElementReader>? others = null;
            for (var count = 0; reader.MoveNext(); count++)
            {
                if (count == MaxElements)
                {
                    throw new GsupFormatException($"There are over {MaxElements} elements.", GsupCause.ProtocolError);
                }

                if (With(message, reader) is { } fuller)
                {
                    message = fuller;
                }
                else
                {
                    (others ??= []).Add(reader);
                }
            }

            return others is null ? message : WithLists(message, others);
        }
        catch (GsupFormatException fault)
        {
            fault.Beginning = message ?? new GsupMessage(type, default);
            throw;
        }
    }

    private static Imsi ReadImsi(ref ElementReader reader) =>
        reader.MoveNext() && reader.Tag == Tag.Imsi && Imsi.TryParse(Tbcd.Decode(reader.Value.Span), out var imsi)
            ? imsi
            : throw new GsupFormatException(
                "The first element must be an IMSI of 6 to 15 digits.", GsupCause.InvalidMandatoryInformation);

    /// <summary>Null if the element is not one of those that a message has only once.</summary>
    private static GsupMessage? With(GsupMessage message, in ElementReader element) => element.Tag switch
    {
        Tag.Cause => message with { Cause = (GsupCause)element.Octet },
        Tag.Domain => message with { Domain = (GsupDomain)element.Octet },
        Tag.MessageClass => message with { MessageClass = (GsupMessageClass)element.Octet },
        Tag.Msisdn => message with { Msisdn = new GsupNumber(element.Value) },
        Tag.HlrNumber => message with { HlrNumber = new AddressString(element.Value) },
        Tag.CancelType => message with { CancelType = (GsupCancelType)element.Octet },
        Tag.FreezePtmsi => message with { FreezePtmsi = true },
        Tag.PdpInfoComplete => message with { PdpInfoComplete = true },
        Tag.ChargingCharacteristics => message with { ChargingCharacteristics = element.Value },
        Tag.Pco => message with { Pco = element.Value },
        Tag.VectorsRequested => message with { VectorsRequested = element.Octet },
        Tag.Auts => message with { Auts = element.Sized(14) },
        Tag.Rand => message with { Rand = element.Sized(16) },
        Tag.SupportedRats =>
            message with { SupportedRats = [.. MemoryMarshal.Cast<byte, GsupRat>(element.Value.Span)] },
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
        _ => null,
    };

    private static GsupMessage WithLists(GsupMessage message, List<ElementReader> elements) => message with
    {
        PdpContexts = [.. from each in elements where each.Tag == Tag.PdpInfo select ReadPdpInfo(each.Value)],
        PdpContextIds = [.. from each in elements where each.Tag == Tag.PdpContextId select each.Octet],
        AuthTuples = [.. from each in elements where each.Tag == Tag.AuthTuple select ReadAuthTuple(each.Value)],
        Unknown =
        [
            .. from each in elements
               where each.Tag is not (Tag.PdpInfo or Tag.PdpContextId or Tag.AuthTuple)
               select each.Element,
        ],
    };

    private static GsupPdpInfo ReadPdpInfo(Octets value)
    {
        var info = new GsupPdpInfo();
        var unknown = new List<GsupElement>();
        for (var element = new ElementReader(value.Memory); element.MoveNext();)
        {
            info = element.Tag switch
            {
                Tag.PdpContextId => info with { ContextId = element.Octet },
                Tag.PdpAddress => info with { Address = element.Value },
                Tag.Apn => info with { Apn = element.Value },
                Tag.Qos => info with { Qos = element.Value },
                Tag.ChargingCharacteristics => info with { ChargingCharacteristics = element.Value },
                _ => Keep(info, unknown, element),
            };
        }

        return info with { Unknown = [.. unknown] };
    }

    private static GsupAuthTuple ReadAuthTuple(Octets value)
    {
        Octets? rand = null, sres = null, kc = null, ik = null, ck = null, autn = null, res = null;
        var unknown = new List<GsupElement>();
        for (var element = new ElementReader(value.Memory); element.MoveNext();)
        {
            _ = element.Tag switch
            {
                Tag.Rand => rand = element.Sized(16),
                Tag.Sres => sres = element.Sized(4),
                Tag.Kc => kc = element.Sized(8),
                Tag.Ik => ik = element.Sized(16),
                Tag.Ck => ck = element.Sized(16),
                Tag.Autn => autn = element.Sized(16),
                Tag.Res => res = element.Value,
                _ => Keep(default(Octets?), unknown, element),
            };
        }

        return new()
        {
            Rand = rand,
            Sres = sres,
            Kc = kc,
            Ik = ik,
            Ck = ck,
            Autn = autn,
            Res = res,
            Unknown = [.. unknown],
        };
    }

    private static T Keep<T>(T container, List<GsupElement> unknown, in ElementReader element)
    {
        unknown.Add(element.Element);
        return container;
    }
}
