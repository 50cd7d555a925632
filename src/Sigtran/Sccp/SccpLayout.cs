namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>Where a message type has its fixed part and pointers (Q.713 clause 2).</summary>
internal readonly struct SccpLayout(SccpMessageType type)
{
    public const int ReturnOption = 0x80;
    public const byte EndOfOptionalParameters = 0;

    // The pointers, in their order.
    public const int Called = 0;
    public const int Calling = 1;
    public const int Data = 2;
    public const int Optional = 3;

    public bool IsExtended => type is not (SccpMessageType.Udt or SccpMessageType.Udts);

    /// <summary>The octets of a pointer, and of the length of the data.</summary>
    public int Width => type is SccpMessageType.Ludt or SccpMessageType.Ludts ? 2 : 1;

    /// <summary>The greatest pointer or data length.</summary>
    public int MaxValue => (1 << (8 * Width)) - 1;

    public int HeaderLength => PointerAt(IsExtended ? Optional + 1 : Optional);

    public int PointerAt(int pointer) => (IsExtended ? 3 : 2) + (pointer * Width);

    /// <summary>A pointer counts from its most significant octet, which is sent last (Q.713 2.3).</summary>
    public int OriginOf(int pointer) => PointerAt(pointer) + Width - 1;

    /// <summary>The length of a message with these addresses, without its data and optional part.</summary>
    public int Overhead(SccpAddress called, SccpAddress calling) =>
        HeaderLength + 1 + called.Encoded.Length + 1 + calling.Encoded.Length + Width;
}
