using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace SuperChargerMap.MapCodec;

/// <summary>A temporary mobile subscriber identity (TS 23.003 2.4), written as 8 hex digits.</summary>
public readonly record struct Tmsi(uint Value) : IParsable<Tmsi>
{
    public static Tmsi Parse(string s) => Parse(s, null);

    public static Tmsi Parse(string s, IFormatProvider? provider) => TryParse(s, out Tmsi result)
        ? result
        : throw new FormatException($"\"{s}\" is not a TMSI: give 8 hex digits, such as 1a2b3c4d.");

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Tmsi result) =>
        TryParse(s, out result);

    public static bool TryParse([NotNullWhen(true)] string? s, out Tmsi result)
    {
        uint value = 0;
        bool valid = s?.Length == 8 && uint.TryParse(s, NumberStyles.AllowHexSpecifier, null, out value);
        result = new Tmsi(value);
        return valid;
    }

    public override string ToString() => Value.ToString("x8", CultureInfo.InvariantCulture);
}
