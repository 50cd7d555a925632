namespace SuperChargerMap.MapCodec;

/// <summary>An immutable BIT STRING. Bit 0 is the most significant bit of the first octet.</summary>
public readonly record struct BitString
{
    /// <summary>Takes the first <paramref name="length"/> bits of the octets.</summary>
    public BitString(Octets octets, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, octets.Length * 8L);
        Length = length;
        Octets = new Octets(octets.Memory[..OctetsFor(length)]);

        int padding = (1 << UnusedBits) - 1;
        if (length > 0 && (Octets.Span[^1] & padding) != 0)
        {
            byte[] clean = Octets.ToArray();
            clean[^1] &= (byte)~padding;
            Octets = new Octets(clean);
        }
    }

    /// <summary>The number of bits.</summary>
    public int Length { get; }

    /// <summary>The bits, padded with zeros to whole octets.</summary>
    public Octets Octets { get; }

    internal int UnusedBits => (Octets.Length * 8) - Length;

    /// <summary>Whether the bit is set. A bit past the end is not.</summary>
    public bool this[int bit] => bit >= 0 && bit < Length && (Octets[bit / 8] & Mask(bit)) != 0;

    /// <summary>The shortest string in which just these bits are set.</summary>
    public static BitString Of(params ReadOnlySpan<int> bits)
    {
        var result = default(BitString);
        foreach (int bit in bits)
        {
            result = result.With(bit);
        }

        return result;
    }

    /// <summary>This string with one more bit set, lengthened if need be.</summary>
    public BitString With(int bit)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(bit);
        int length = Math.Max(Length, bit + 1);
        byte[] octets = CopyFor(length);
        octets[bit / 8] |= Mask(bit);
        return new BitString(new Octets(octets), length);
    }

    /// <summary>This string, lengthened with zeros to at least <paramref name="length"/> bits.</summary>
    public BitString PaddedTo(int length) =>
        length <= Length ? this : new BitString(new Octets(CopyFor(length)), length);

    /// <summary>The bits as 0 and 1, bit 0 first.</summary>
    public override string ToString() => string.Create(Length, this, static (text, bits) =>
    {
        for (int bit = 0; bit < text.Length; bit++)
        {
            text[bit] = bits[bit] ? '1' : '0';
        }
    });

    private static int OctetsFor(int bits) => (bits + 7) / 8;

    private static byte Mask(int bit) => (byte)(0x80 >> (bit % 8));

    private byte[] CopyFor(int length)
    {
        byte[] octets = new byte[OctetsFor(length)];
        Octets.Span.CopyTo(octets);
        return octets;
    }
}
