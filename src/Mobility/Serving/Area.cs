using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>A location area, written MCC-MNC-LAC, or a routeing area, which adds -RAC (TS 23.003 clause 4).</summary>
public readonly partial record struct Area : IParsable<Area>
{
    private const int NoRac = -1;

    /// <summary>MCC and MNC in the three octets of TS 24.008 clause 10.5.1.3.</summary>
    private readonly int plmn;
    private readonly short rac;

    private Area(int plmn, ushort lac, int rac) => (this.plmn, Lac, this.rac) = (plmn, lac, (short)rac);

    public ushort Lac { get; }

    public byte? Rac => rac == NoRac ? null : (byte)rac;

    /// <summary>The five octets of the location area identity.</summary>
    public Octets Lai => [(byte)(plmn >> 16), (byte)(plmn >> 8), (byte)plmn, (byte)(Lac >> 8), (byte)Lac];

    /// <summary>The six octets of the routeing area identity, or for a location area its five.</summary>
    public Octets Identity => Rac is { } code ? [.. Lai.Span, code] : Lai;

    /// <summary>The inverse of <see cref="Identity"/>. Null for any other length.</summary>
    public static Area? FromIdentity(ReadOnlySpan<byte> octets) => octets.Length is 5 or 6
        ? new Area(
            (octets[0] << 16) | (octets[1] << 8) | octets[2],
            (ushort)((octets[3] << 8) | octets[4]),
            octets.Length == 6 ? octets[5] : NoRac)
        : null;

    public static Area Parse(string s) => Parse(s, null);

    public static Area Parse(string s, IFormatProvider? provider) => TryParse(s, provider, out var area)
        ? area
        : throw new FormatException(
            $"\"{s}\" is not an area: write MCC-MNC-LAC such as 001-01-1, with -RAC added for an SGSN "
            + "(LAC up to 65535, RAC up to 255)");

    public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Area result)
    {
        result = default;
        var parts = Pattern().Match(s ?? "").Groups;
        byte rac = 0;
        if (!parts[0].Success
            || !ushort.TryParse(parts[3].Value, CultureInfo.InvariantCulture, out var lac)
            || (parts[4].Success && !byte.TryParse(parts[4].Value, CultureInfo.InvariantCulture, out rac)))
        {
            return false;
        }

        var (mcc, mnc) = (parts[1].Value, parts[2].Value.PadRight(3, 'f'));
        var plmn = Convert.ToInt32($"{mcc[1]}{mcc[0]}{mnc[2]}{mcc[2]}{mnc[1]}{mnc[0]}", 16);
        result = new Area(plmn, lac, parts[4].Success ? rac : NoRac);
        return true;
    }

    public override string ToString()
    {
        var hex = plmn.ToString("x6", CultureInfo.InvariantCulture);
        var location = $"{hex[1]}{hex[0]}{hex[3]}-{$"{hex[5]}{hex[4]}{hex[2]}".TrimEnd('f')}-{Lac}";
        return Rac is { } code ? $"{location}-{code}" : location;
    }

    [GeneratedRegex(@"\A([0-9]{3})-([0-9]{2,3})-([0-9]{1,5})(?:-([0-9]{1,3}))?\z")]
    private static partial Regex Pattern();
}
