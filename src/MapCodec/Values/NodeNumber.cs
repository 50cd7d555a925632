using System.Diagnostics.CodeAnalysis;

namespace SuperChargerMap.MapCodec;

/// <summary>The international E.164 number of an HLR, VLR, MSC or other node (TS 23.003 5.1).</summary>
public readonly record struct NodeNumber : IParsable<NodeNumber>
{
    private NodeNumber(ulong packed) => Packed = packed;

    /// <summary>The digits as one number, for compact storage. Its order is that of the digits.</summary>
    public ulong Packed { get; }

    /// <summary>The number of digits.</summary>
    public int Length => PackedDigits.Count(Packed);

    public static implicit operator AddressString(NodeNumber number) => PackedDigits.ToE164(number.Packed);

    /// <summary>The number in an address, or null if that is not an international one of 1 to 15 digits.</summary>
    public static NodeNumber? From(AddressString address) =>
        PackedDigits.FromE164(address) is ulong packed ? new NodeNumber(packed) : null;

    /// <summary>The inverse of <see cref="Packed"/>.</summary>
    public static NodeNumber Unpack(ulong packed) => new(packed);

    public static NodeNumber Parse(string s) => Parse(s, null);

    public static NodeNumber Parse(string s, IFormatProvider? provider) => TryParse(s, out NodeNumber result)
        ? result
        : throw new FormatException($"\"{s}\" is not a node number: give 1 to 15 digits without +, such as 9990001.");

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out NodeNumber result) =>
        TryParse(s, out result);

    public static bool TryParse([NotNullWhen(true)] string? s, out NodeNumber result)
    {
        bool valid = PackedDigits.TryParse(s, fewest: 1, AddressString.MaxE164Digits, out ulong packed);
        result = new NodeNumber(packed);
        return valid;
    }

    public bool StartsWith(string prefix) => PackedDigits.StartsWith(Packed, prefix);

    public override int GetHashCode() => PackedDigits.Hash(Packed);

    public override string ToString() => PackedDigits.ToText(Packed);
}
