using System.Diagnostics.CodeAnalysis;

namespace SuperChargerMap.MapCodec;

/// <summary>The nature of address indicator of an <see cref="AddressString"/>.</summary>
public enum AddressNature
{
    Unknown = 0,
    International = 1,
    National = 2,
    NetworkSpecific = 3,
    Subscriber = 4,
    Abbreviated = 6,
}

/// <summary>The numbering plan indicator of an <see cref="AddressString"/>.</summary>
public enum NumberingPlan
{
    Unknown = 0,

    /// <summary>E.164.</summary>
    Isdn = 1,
    Data = 3,
    Telex = 4,

    /// <summary>E.212: the digits are an IMSI.</summary>
    LandMobile = 6,
    National = 8,
    Private = 9,
}

/// <summary>Any MAP address (TS 29.002 17.7.8): an octet of nature and plan, then TBCD digits.</summary>
/// <param name="Octets">The address as it is on the wire, so that relaying it loses nothing.</param>
public readonly record struct AddressString(Octets Octets) : IParsable<AddressString>
{
    internal const int MaxE164Digits = 15;

    private const int MaxDigits = 38;
    private const int NoExtension = 0x80;

    public AddressString(AddressNature nature, NumberingPlan plan, string digits)
        : this(Octets.Create([Header(nature, plan), .. Tbcd.Encode(digits).Span]))
    {
    }

    public AddressNature Nature => Octets.IsEmpty ? default : (AddressNature)((Octets[0] >> 4) & 0x7);

    public NumberingPlan Plan => Octets.IsEmpty ? default : (NumberingPlan)(Octets[0] & 0xF);

    public string Digits => Tbcd.Decode(TbcdDigits);

    /// <summary>The octets after the first.</summary>
    public ReadOnlySpan<byte> TbcdDigits => Octets.IsEmpty ? default : Octets.Span[1..];

    /// <summary>An IMSI as the reference of a dialogue (TS 29.002 7.3.1).</summary>
    public static AddressString Of(Imsi imsi) =>
        new(AddressNature.International, NumberingPlan.LandMobile, imsi.ToString());

    /// <summary>Reads the digits of an international E.164 number.</summary>
    public static AddressString Parse(string s) => Parse(s, null);

    public static AddressString Parse(string s, IFormatProvider? provider) => TryParse(s, out AddressString result)
        ? result
        : throw new FormatException($"\"{s}\" is not an address: give 1 to 38 digits without +, such as 9990001.");

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out AddressString result) =>
        TryParse(s, out result);

    public static bool TryParse([NotNullWhen(true)] string? s, out AddressString result)
    {
        bool valid = s is { Length: > 0 and <= MaxDigits } && s.All(Tbcd.Alphabet.Contains);
        result = valid ? new AddressString(AddressNature.International, NumberingPlan.Isdn, s!) : default;
        return valid;
    }

    public override string ToString() => Digits;

    internal static byte Header(AddressNature nature, NumberingPlan plan) =>
        (byte)(NoExtension | ((int)nature << 4) | (int)plan);
}
