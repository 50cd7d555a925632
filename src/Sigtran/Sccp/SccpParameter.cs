namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>An optional parameter of an extended or long message, whether or not its name is known.</summary>
public readonly record struct SccpParameter(byte Name, ReadOnlyMemory<byte> Value)
{
    public const byte SegmentationName = 0x10;
    public const byte ImportanceName = 0x12;
}

/// <summary>The segmentation parameter (Q.713 3.17).</summary>
/// <param name="InSequence">Whether the user asked for protocol class 1.</param>
/// <param name="Reference">The 24 bits that the segments of one message share.</param>
public readonly record struct Segmentation(bool First, bool InSequence, int Remaining, int Reference)
{
    public const int MaxSegments = 16;
    internal const int Length = 4;

    public SccpParameter ToParameter()
    {
        var flags = (First ? 0x80 : 0) | (InSequence ? 0x40 : 0) | Remaining;
        byte[] value = [(byte)flags, (byte)Reference, (byte)(Reference >> 8), (byte)(Reference >> 16)];
        return new SccpParameter(SccpParameter.SegmentationName, value);
    }

    internal static Segmentation Decode(ReadOnlySpan<byte> value) => new(
        First: (value[0] & 0x80) != 0,
        InSequence: (value[0] & 0x40) != 0,
        Remaining: value[0] & 0xF,
        Reference: value[1] | (value[2] << 8) | (value[3] << 16));
}
