namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>The connectionless message types (Q.713 table 1).</summary>
public enum SccpMessageType : byte
{
    Udt = 0x09,
    Udts = 0x0A,
    Xudt = 0x11,
    Xudts = 0x12,
    Ludt = 0x13,
    Ludts = 0x14,
}

/// <summary>One connectionless SCCP message as it is on the wire (Q.713 4.10, 4.11 and 4.18 to 4.21).</summary>
public sealed record SccpPacket(
    SccpMessageType Type,
    SccpAddress Called,
    SccpAddress Calling,
    ReadOnlyMemory<byte> Data)
{
    public const byte MaxHops = 15;

    /// <summary>0, or 1 for delivery in sequence. A service message has none.</summary>
    public byte ProtocolClass { get; init; }

    /// <summary>Whether the sender wants the message back if it cannot be delivered.</summary>
    public bool ReturnOnError { get; init; }

    /// <summary>Only in a service message.</summary>
    public ReturnCause ReturnCause { get; init; }

    /// <summary>Only in an extended or long message.</summary>
    public byte HopCounter { get; init; } = MaxHops;

    /// <summary>Only in an extended or long message, in their order on the wire.</summary>
    public IReadOnlyList<SccpParameter> OptionalParameters { get; init; } = [];

    /// <summary>Whether this is a returned message: UDTS, XUDTS or LUDTS.</summary>
    public bool IsService => Type is SccpMessageType.Udts or SccpMessageType.Xudts or SccpMessageType.Ludts;

    /// <summary>Whether its type has a hop counter and an optional part.</summary>
    public bool IsExtended => new SccpLayout(Type).IsExtended;

    public Segmentation? Segmentation
    {
        get
        {
            for (var i = 0; i < OptionalParameters.Count; i++)
            {
                if (OptionalParameters[i] is { Name: SccpParameter.SegmentationName } parameter)
                {
                    return Sccp.Segmentation.Decode(parameter.Value.Span);
                }
            }

            return null;
        }
    }

    /// <summary>Reads a message, following its pointers in any order. The data remains a slice of the input.</summary>
    /// <exception cref="SccpFormatException">The input is not a connectionless SCCP message.</exception>
    public static SccpPacket Decode(ReadOnlyMemory<byte> encoded) => SccpDecoder.Decode(encoded);

    /// <exception cref="SccpFormatException">The parts are too long for the message type.</exception>
    public byte[] Encode() => SccpEncoder.Encode(this);

    /// <summary>The service message that takes this one back to its sender (Q.714 4.2).</summary>
    public SccpPacket Returned(ReturnCause cause)
    {
        var type = Type switch
        {
            SccpMessageType.Udt => SccpMessageType.Udts,
            SccpMessageType.Xudt => SccpMessageType.Xudts,
            SccpMessageType.Ludt => SccpMessageType.Ludts,
            _ => throw new InvalidOperationException("A service message is never returned."),
        };
        return new SccpPacket(type, Calling, Called, Data)
        {
            ReturnCause = cause,
            OptionalParameters = OptionalParameters,
        };
    }
}
