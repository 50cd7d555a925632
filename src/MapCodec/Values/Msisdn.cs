using System.Diagnostics.CodeAnalysis;

namespace SuperChargerMap.MapCodec;

/// <summary>A subscriber's international E.164 number (TS 23.003 3.3).</summary>
public readonly record struct Msisdn : IParsable<Msisdn>
{
    private Msisdn(ulong packed) => Packed = packed;

    /// <summary>The digits as one number, for compact storage. Its order is that of the digits.</summary>
    public ulong Packed { get; }

    /// <summary>The number of digits.</summary>
    public int Length => PackedDigits.Count(Packed);

    public static implicit operator AddressString(Msisdn number) => PackedDigits.ToE164(number.Packed);

    /// <summary>The number in an address, or null if that is not an international one of 1 to 15 digits.</summary>
    public static Msisdn? From(AddressString address) =>
        PackedDigits.FromE164(address) is ulong packed ? new Msisdn(packed) : null;

    /// <summary>The inverse of <see cref="Packed"/>.</summary>
    public static Msisdn Unpack(ulong packed) => new(packed);

    public static Msisdn Parse(string s) => Parse(s, null);

    public static Msisdn Parse(string s, IFormatProvider? provider) => TryParse(s, out Msisdn result)
        ? result
        : throw new FormatException($"\"{s}\" is not an MSISDN: give 1 to 15 digits without +, such as 99970001.");

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Msisdn result) =>
        TryParse(s, out result);

    public static bool TryParse([NotNullWhen(true)] string? s, out Msisdn result)
    {
        bool valid = PackedDigits.TryParse(s, fewest: 1, AddressString.MaxE164Digits, out ulong packed);
        result = new Msisdn(packed);
        return valid;
    }

    public bool StartsWith(string prefix) => PackedDigits.StartsWith(Packed, prefix);

    public override int GetHashCode() => PackedDigits.Hash(Packed);

    public override string ToString() => PackedDigits.ToText(Packed);
}
