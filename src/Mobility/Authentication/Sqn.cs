namespace SuperChargerMap.Mobility.Authentication;

/// <summary>Sequence numbers, SQN = SEQ || IND (TS 33.102 annex C), and the anonymity keys that hide them.</summary>
public static class Sqn
{
    public const long Max = (1L << 48) - 1;

    internal const int Length = 6;

    /// <summary>
    /// The number that is <paramref name="steps"/> SEQ values after <paramref name="last"/>, in the slot
    /// <paramref name="ind"/>. Each serving node should keep to one slot, so that vectors that wait in one node stay
    /// fresh while those of another are used. More nodes than slots share them.
    /// </summary>
    public static long Next(long last, int indBits, int ind, int steps = 1) =>
        ((((last >> indBits) + steps) << indBits) | Ind(ind, indBits)) & Max;

    internal static long Ind(long sqn, int indBits) => sqn & ((1L << indBits) - 1);

    internal static long Read(ReadOnlySpan<byte> source)
    {
        var value = 0L;
        foreach (var octet in source[..Length])
        {
            value = (value << 8) | octet;
        }

        return value;
    }

    internal static void Write(long value, Span<byte> destination)
    {
        for (var i = Length - 1; i >= 0; i--, value >>= 8)
        {
            destination[i] = (byte)value;
        }
    }
}
