using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>An ITU signalling point code: 14 bits, written as a number or as zone, area and point (Q.708).</summary>
public readonly record struct PointCode(int Value) : IParsable<PointCode>
{
    public const int MaxValue = 0x3FFF;

    /// <summary>Reads <c>2057</c>, <c>1.1.1</c> or <c>1-1-1</c>.</summary>
    public static PointCode Parse(string s, IFormatProvider? provider = null) =>
        TryParse(s, provider, out var result)
            ? result
            : throw new FormatException(
                $"\"{s}\" is not a point code: write a number up to {MaxValue}, or the 3-8-3 form up to 7.255.7");

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out PointCode result)
    {
        int? value = s?.Split('.', '-') switch
        {
            [var number] => Field(number, MaxValue),
            [var zone, var area, var point] => (Field(zone, 7) << 11) | (Field(area, 255) << 3) | Field(point, 7),
            _ => null,
        };
        result = new PointCode(value ?? 0);
        return value is not null;
    }

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);

    private static int? Field(string text, int max) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value <= max
            ? value
            : null;
}
