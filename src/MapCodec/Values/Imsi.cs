using System.Diagnostics.CodeAnalysis;

namespace SuperChargerMap.MapCodec;

/// <summary>An international mobile subscriber identity (TS 23.003 2.2).</summary>
public readonly record struct Imsi : IParsable<Imsi>, IComparable<Imsi>
{
    private Imsi(ulong packed) => Packed = packed;

    /// <summary>The digits as one number, for compact storage. Its order is that of the digits.</summary>
    public ulong Packed { get; }

    /// <summary>The number of digits.</summary>
    public int Length => PackedDigits.Count(Packed);

    public static bool operator <(Imsi left, Imsi right) => left.Packed < right.Packed;

    public static bool operator <=(Imsi left, Imsi right) => left.Packed <= right.Packed;

    public static bool operator >(Imsi left, Imsi right) => left.Packed > right.Packed;

    public static bool operator >=(Imsi left, Imsi right) => left.Packed >= right.Packed;

    /// <summary>The IMSI in a TBCD string, or null if that is not a run of 1 to 16 digits.</summary>
    public static Imsi? FromTbcd(ReadOnlySpan<byte> octets) =>
        PackedDigits.TryReadTbcd(octets, out ulong packed) ? new Imsi(packed) : null;

    /// <summary>The inverse of <see cref="Packed"/>.</summary>
    public static Imsi Unpack(ulong packed) => new(packed);

    public static Imsi Parse(string s) => Parse(s, null);

    public static Imsi Parse(string s, IFormatProvider? provider) => TryParse(s, out Imsi result)
        ? result
        : throw new FormatException($"\"{s}\" is not an IMSI: give 6 to 15 digits, such as 001010000000001.");

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Imsi result) =>
        TryParse(s, out result);

    public static bool TryParse([NotNullWhen(true)] string? s, out Imsi result)
    {
        bool valid = PackedDigits.TryParse(s, fewest: 6, most: 15, out ulong packed);
        result = new Imsi(packed);
        return valid;
    }

    /// <summary>Writes up to eight octets of TBCD, and returns their number.</summary>
    public int WriteTbcd(Span<byte> octets) => PackedDigits.WriteTbcd(Packed, octets);

    public bool StartsWith(string prefix) => PackedDigits.StartsWith(Packed, prefix);

    public int CompareTo(Imsi other) => Packed.CompareTo(other.Packed);

    public override int GetHashCode() => PackedDigits.Hash(Packed);

    public override string ToString() => PackedDigits.ToText(Packed);
}
