namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>The numbering plan of a global title (Q.713 3.4.2.3.3).</summary>
public enum NumberingPlan : byte
{
    Unknown = 0,
    E164 = 1,
    Generic = 2,
    X121 = 3,
    Telex = 4,
    Maritime = 5,
    E212 = 6,
    E214 = 7,
    Private = 14,
}

/// <summary>
/// A global title. The fields that are present decide its form (Q.713 3.4.1): the nature of address alone, the
/// translation type alone, translation type and numbering plan, or all three.
/// </summary>
public sealed record GlobalTitle(string Digits, byte? TranslationType, NumberingPlan? Plan, byte? Nature)
{
    /// <summary>The nature of address of an international number.</summary>
    public const byte International = 4;

    private const int OddBcd = 1;
    private const int EvenBcd = 2;
    private const int Filler = 0xF;
    private const string Alphabet = "0123456789abcdef";

    internal int Indicator => (TranslationType, Plan, Nature) switch
    {
        (null, null, not null) => 1,
        (not null, null, null) => 2,
        (not null, not null, null) => 3,
        (not null, not null, not null) => 4,
        _ => throw new SccpFormatException("no ITU global title has this set of translation type, plan and nature"),
    };

    /// <summary>The octets before the digits, or null for a form that Q.713 does not define.</summary>
    internal static int? HeaderLength(int indicator) => indicator switch
    {
        1 or 2 => 1,
        3 => 2,
        4 => 3,
        _ => null,
    };

    internal static int CountDigits(int indicator, ReadOnlySpan<byte> title)
    {
        var odd = indicator switch
        {
            1 => title[0] >= 0x80,
            2 => title[^1] >> 4 == Filler,
            _ => (title[1] & 0xF) == OddBcd,
        };
        return Math.Max(0, (2 * (title.Length - HeaderLength(indicator)!.Value)) - (odd ? 1 : 0));
    }

    internal static int DigitAt(ReadOnlySpan<byte> digits, int index) => (digits[index / 2] >> (index % 2 * 4)) & 0xF;

    internal static GlobalTitle Decode(int indicator, ReadOnlySpan<byte> title)
    {
        var packed = title[HeaderLength(indicator)!.Value..];
        Span<char> digits = stackalloc char[CountDigits(indicator, title)];
        for (var i = 0; i < digits.Length; i++)
        {
            digits[i] = Alphabet[DigitAt(packed, i)];
        }

        var text = new string(digits);
        return indicator switch
        {
            1 => new(text, null, null, (byte)(title[0] & 0x7F)),
            2 => new(text, title[0], null, null),
            3 => new(text, title[0], (NumberingPlan)(title[1] >> 4), null),
            _ => new(text, title[0], (NumberingPlan)(title[1] >> 4), (byte)(title[2] & 0x7F)),
        };
    }

    internal int Length => HeaderLength(Indicator)!.Value + ((Digits.Length + 1) / 2);

    /// <summary>Writes the title into <see cref="Length"/> zeroed octets.</summary>
    internal void Encode(Span<byte> title)
    {
        var odd = Digits.Length % 2 == 1;
        var at = 0;
        if (TranslationType is { } type)
        {
            title[at++] = type;
        }

        if (Plan is { } plan)
        {
            title[at++] = (byte)(((int)plan << 4) | (odd ? OddBcd : EvenBcd));
        }

        if (Nature is { } nature)
        {
            title[at++] = (byte)(nature | (odd && Plan is null ? 0x80 : 0));
        }

        for (var i = 0; i < Digits.Length; i++)
        {
            var digit = Alphabet.IndexOf(Digits[i], StringComparison.Ordinal);
            if (digit < 0)
            {
                throw new SccpFormatException($"the global title \"{Digits}\" has a character that is not a digit");
            }

            title[at + (i / 2)] |= (byte)(digit << (i % 2 * 4));
        }

        // This form has no odd/even flag, so only the filler can tell.
        if (odd && Indicator == 2)
        {
            title[^1] |= Filler << 4;
        }
    }
}
