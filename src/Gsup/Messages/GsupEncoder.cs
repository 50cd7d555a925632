using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace SuperChargerMap.Gsup;

/// <summary>Writes the elements in the order in which Osmocom's programs send them.</summary>
internal static class GsupEncoder
{
    public static void Encode(GsupMessage message, ElementWriter writer)
    {
        writer.Raw((byte)message.Type);
        Span<byte> imsi = stackalloc byte[8];
        writer.Write(Tag.Imsi, imsi[..message.Imsi.WriteTbcd(imsi)]);
        writer.Optional(Tag.Msisdn, message.Msisdn?.Octets);
        writer.Optional(Tag.HlrNumber, message.HlrNumber?.Octets);
        writer.Optional(Tag.Cause, (byte?)message.Cause);
        writer.Optional(Tag.CancelType, (byte?)message.CancelType);
        writer.Flag(Tag.PdpInfoComplete, message.PdpInfoComplete);
        writer.Flag(Tag.FreezePtmsi, message.FreezePtmsi);
        WritePdpContexts(message, writer);
        WriteAuthentication(message, writer);
        writer.Optional(Tag.Pco, message.Pco);
        writer.Optional(Tag.Domain, (byte?)message.Domain);
        writer.Optional(Tag.ChargingCharacteristics, message.ChargingCharacteristics);
        WriteSession(message, writer);
        WriteShortMessage(message, writer);
        writer.Optional(Tag.Imei, message.Imei?.Octets);
        writer.Optional(Tag.ImeiResult, (byte?)message.ImeiResult);
        writer.Optional(Tag.MessageClass, (byte?)message.MessageClass);
        writer.Optional(Tag.SourceName, message.SourceName?.Octets);
        writer.Optional(Tag.DestinationName, message.DestinationName?.Octets);
        writer.Optional(Tag.AnApdu, message.AnApdu);
        writer.Optional(Tag.RrCause, message.RrCause);
        writer.Optional(Tag.BssapCause, message.BssapCause);
        writer.Optional(Tag.SessionManagementCause, message.SessionManagementCause);
        if (message.SupportedRats.Count > 0)
        {
            writer.Write(Tag.SupportedRats, MemoryMarshal.AsBytes(message.SupportedRats.Span));
        }

        writer.Optional(Tag.CurrentRat, (byte?)message.CurrentRat);
        writer.Unknown(message.Unknown);
    }

    private static void WritePdpContexts(GsupMessage message, ElementWriter writer)
    {
        foreach (var context in message.PdpContexts.Span)
        {
            var inner = writer.Inner();
            inner.Optional(Tag.PdpContextId, context.ContextId);
            inner.Optional(Tag.PdpAddress, context.Address);
            inner.Optional(Tag.Apn, context.Apn);
            inner.Optional(Tag.Qos, context.Qos);
            inner.Optional(Tag.ChargingCharacteristics, context.ChargingCharacteristics);
            inner.Unknown(context.Unknown);
            writer.Write(Tag.PdpInfo, inner.Written);
        }

        foreach (var id in message.PdpContextIds.Span)
        {
            writer.Write(Tag.PdpContextId, [id]);
        }
    }

    private static void WriteAuthentication(GsupMessage message, ElementWriter writer)
    {
        writer.Optional(Tag.VectorsRequested, message.VectorsRequested);
        foreach (var tuple in message.AuthTuples.Span)
        {
            var inner = writer.Inner();
            inner.Optional(Tag.Rand, tuple.Rand);
            inner.Optional(Tag.Sres, tuple.Sres);
            inner.Optional(Tag.Kc, tuple.Kc);
            inner.Optional(Tag.Ik, tuple.Ik);
            inner.Optional(Tag.Ck, tuple.Ck);
            inner.Optional(Tag.Autn, tuple.Autn);
            inner.Optional(Tag.Res, tuple.Res);
            inner.Unknown(tuple.Unknown);
            writer.Write(Tag.AuthTuple, inner.Written);
        }

        writer.Optional(Tag.Auts, message.Auts);
        writer.Optional(Tag.Rand, message.Rand);
    }

    private static void WriteSession(GsupMessage message, ElementWriter writer)
    {
        if (message.SessionId is { } id)
        {
            Span<byte> octets = stackalloc byte[sizeof(uint)];
            BinaryPrimitives.WriteUInt32BigEndian(octets, id);
            writer.Write(Tag.SessionId, octets);
        }

        writer.Optional(Tag.SessionState, (byte?)message.SessionState);
        writer.Optional(Tag.SsInfo, message.SsInfo);
    }

    private static void WriteShortMessage(GsupMessage message, ElementWriter writer)
    {
        writer.Optional(Tag.SmReference, message.SmReference);
        writer.Optional(Tag.SmDestination, message.SmDestination);
        writer.Optional(Tag.SmOriginator, message.SmOriginator);
        writer.Optional(Tag.SmUserData, message.SmUserData);
        writer.Optional(Tag.SmMoreMessages, message.SmMoreMessages);
        writer.Optional(Tag.SmCause, message.SmCause);
        writer.Optional(Tag.SmAlertReason, (byte?)message.SmAlertReason);
    }
}
