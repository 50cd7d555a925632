namespace SuperChargerMap.MapCodec;

/// <summary>Telephony BCD (TS 29.002 17.7.8): two digits an octet, low half first, padded with 1111.</summary>
public static class Tbcd
{
    internal const int Filler = 0xF;
    internal const string Alphabet = "0123456789*#abc";

    /// <exception cref="FormatException">A character is not one of 0-9, *, #, a, b and c.</exception>
    public static Octets Encode(ReadOnlySpan<char> digits)
    {
        byte[] octets = new byte[(digits.Length + 1) / 2];
        for (int i = 0; i < digits.Length; i += 2)
        {
            int high = i + 1 < digits.Length ? ValueOf(digits[i + 1]) : Filler;
            octets[i / 2] = (byte)((high << 4) | ValueOf(digits[i]));
        }

        return new Octets(octets);
    }

    /// <summary>The digits up to the first filler.</summary>
    public static string Decode(ReadOnlySpan<byte> octets) =>
        string.Create(CountDigits(octets), octets, static (digits, source) =>
        {
            for (int i = 0; i < digits.Length; i++)
            {
                digits[i] = Alphabet[DigitAt(source, i)];
            }
        });

    internal static int DigitAt(ReadOnlySpan<byte> octets, int index) => (octets[index / 2] >> (index % 2 * 4)) & 0xF;

    internal static int CountDigits(ReadOnlySpan<byte> octets)
    {
        int count = 0;
        while (count < octets.Length * 2 && DigitAt(octets, count) != Filler)
        {
            count++;
        }

        return count;
    }

    private static int ValueOf(char digit) => Alphabet.IndexOf(digit, StringComparison.Ordinal) is >= 0 and int value
        ? value
        : throw new FormatException($"'{digit}' is not a telephony digit: use 0-9, *, #, a, b or c.");
}
