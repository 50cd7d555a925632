using System.Diagnostics.CodeAnalysis;

namespace SuperChargerMap.MapCodec;

/// <summary>
/// The version of a subscriber's data (TS 23.116): 1 to 6 octets that mean something only to the HLR that made them.
/// </summary>
public readonly record struct AgeIndicator : IParsable<AgeIndicator>
{
    public const int MaxLength = 6;

    private const int LengthShift = MaxLength * 8;

    private AgeIndicator(long packed) => Packed = packed;

    /// <summary>The length and the octets as one positive number, for compact storage.</summary>
    public long Packed { get; }

    /// <summary>The number of octets.</summary>
    public int Length => (int)(Packed >> LengthShift);

    /// <summary>The inverse of <see cref="Packed"/>.</summary>
    public static AgeIndicator Unpack(long packed) => new(packed);

    /// <summary>Six random octets. Unlike a counter or a clock, they do not repeat after a restore.</summary>
    public static AgeIndicator Draw(Random random) =>
        new(((long)MaxLength << LengthShift) | random.NextInt64(1L << LengthShift));

    /// <summary>The indicator with these octets, or null if there are not 1 to 6 of them.</summary>
    public static AgeIndicator? From(ReadOnlySpan<byte> octets)
    {
        if (octets.Length is 0 or > MaxLength)
        {
            return null;
        }

        long value = 0;
        foreach (byte octet in octets)
        {
            value = (value << 8) | octet;
        }

        return new AgeIndicator(((long)octets.Length << LengthShift) | value);
    }

    public static AgeIndicator Parse(string s) => Parse(s, null);

    public static AgeIndicator Parse(string s, IFormatProvider? provider) => TryParse(s, out AgeIndicator result)
        ? result
        : throw new FormatException($"\"{s}\" is not an age indicator: give 1 to 6 octets in hex, such as 0a1b2c.");

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out AgeIndicator result) =>
        TryParse(s, out result);

    public static bool TryParse([NotNullWhen(true)] string? s, out AgeIndicator result)
    {
        AgeIndicator? age = Octets.TryParse(s, out Octets octets) ? From(octets.Span) : null;
        result = age.GetValueOrDefault();
        return age.HasValue;
    }

    /// <summary>Writes the octets and returns the part of <paramref name="buffer"/> that they fill.</summary>
    public Span<byte> CopyTo(Span<byte> buffer)
    {
        for (int i = 0; i < Length; i++)
        {
            buffer[i] = (byte)(Packed >> ((Length - 1 - i) * 8));
        }

        return buffer[..Length];
    }

    public override string ToString() => Convert.ToHexStringLower(CopyTo(stackalloc byte[MaxLength]));
}
