namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>A transaction id of one to four octets. A peer gets its id back at the length that it chose.</summary>
internal readonly record struct TransactionId(uint Value, int Length = sizeof(uint))
{
    public static TransactionId? Read(ReadOnlySpan<byte> octets)
    {
        if (octets.Length is < 1 or > sizeof(uint))
        {
            return null;
        }

        uint value = 0;
        foreach (var octet in octets)
        {
            value = (value << 8) | octet;
        }

        return new TransactionId(value, octets.Length);
    }

    public void Write(Span<byte> octets)
    {
        for (var index = 0; index < Length; index++)
        {
            octets[index] = (byte)(Value >> (8 * (Length - 1 - index)));
        }
    }
}
