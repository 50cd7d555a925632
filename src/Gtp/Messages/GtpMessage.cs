using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>A message of GTPv1-C (TS 29.060).</summary>
public abstract record GtpMessage
{
    public abstract GtpMessageType Type { get; }

    /// <summary>The receiver's tunnel, in the header. It is 0 while the receiver has not named one.</summary>
    public uint Teid { get; init; }

    /// <summary>Set by the endpoint.</summary>
    public ushort Sequence { get; init; }

    /// <summary>The elements that have no property in this message. They are encoded in their places.</summary>
    public ValueList<GtpElement> Unknown { get; init; } = [];

    /// <summary>
    /// The sender's own control tunnel, where the message names one: the TEID for an answer's header.
    /// </summary>
    internal virtual uint? AnswerTeid => null;

    /// <summary>Reads a datagram. The elements go on referring to the given memory.</summary>
    /// <exception cref="GtpFormatException">It is not a GTPv1-C message that we know.</exception>
    public static GtpMessage Decode(ReadOnlyMemory<byte> datagram) => GtpCodec.Decode(new Octets(datagram));

    public byte[] Encode() => GtpCodec.Encode(this).ToArray();

    internal abstract void Write(ElementList elements);
}

/// <summary>A message that is sent again until its response comes.</summary>
public abstract record GtpRequest<TResponse> : GtpMessage
    where TResponse : GtpMessage;

/// <summary>A message that accepts or rejects an earlier one.</summary>
public abstract record GtpResponse(GtpCause Cause) : GtpMessage
{
    public bool IsAccepted => Cause is >= GtpCause.RequestAccepted and < GtpCause.NonExistent;

    internal override void Write(ElementList elements) => elements.Add(Ie.Cause, Cause);
}

/// <summary>Bytes that are not a GTPv1-C message that we know.</summary>
public sealed class GtpFormatException(string message, GtpCause cause = GtpCause.InvalidMessageFormat)
    : FormatException(message)
{
    /// <summary>The cause to give the sender (TS 29.060 11.1).</summary>
    public GtpCause Cause { get; } = cause;

    /// <summary>The header, if the fault lies after it.</summary>
    internal GtpHeader? Header { get; set; }
}
