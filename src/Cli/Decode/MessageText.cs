using System.Text;

namespace SuperChargerMap.Cli.Decode;

/// <summary>The text of a short message or of USSD, in the alphabets of TS 23.038.</summary>
internal static class MessageText
{
    private const int Escape = 0x1B;

    // Clause 6.2.1, a column of its table to a line.
    private const string DefaultAlphabet =
        "@£$¥èéùìòÇ\nØø\rÅå" +
        "Δ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ" +
        " !\"#¤%&'()*+,-./" +
        "0123456789:;<=>?" +
        "¡ABCDEFGHIJKLMNO" +
        "PQRSTUVWXYZÄÖÑÜ§" +
        "¿abcdefghijklmno" +
        "pqrstuvwxyzäöñüà";

    private enum Alphabet
    {
        Default,
        Data,
        Ucs2,
    }

    /// <summary>The text under a cell broadcast coding scheme (clause 5), unless it is data or compressed.</summary>
    public static string? OfUssd(byte scheme, ReadOnlySpan<byte> octets)
    {
        // This scheme puts two packed characters that name the language before the text.
        if (scheme == 0x11)
        {
            return Ucs2(octets[Math.Min(2, octets.Length)..]);
        }

        var alphabet = (scheme >> 4) switch
        {
            <= 3 => Alphabet.Default,
            <= 7 => GeneralAlphabet(scheme),
            0xF when (scheme & 0x04) == 0 => Alphabet.Default,
            _ => Alphabet.Data,
        };
        if (alphabet != Alphabet.Default)
        {
            return alphabet == Alphabet.Ucs2 ? Ucs2(octets) : null;
        }

        // Seven spare bits are filled with a carriage return, which is not part of the text (clause 6.1.2.3.1).
        var text = Unpack(octets, 0, octets.Length * 8 / 7);
        return octets.Length % 7 == 0 && text.EndsWith('\r') ? text[..^1] : text;
    }

    /// <summary>The text under an SMS coding scheme (clause 4), or null if it is data or compressed.</summary>
    /// <param name="length">TP-UDL: characters of the default alphabet, or else octets, the header included.</param>
    /// <param name="headerLength">The octets of user data that come before the text.</param>
    public static string? OfShortMessage(byte scheme, ReadOnlySpan<byte> userData, int length, int headerLength)
    {
        var alphabet = (scheme >> 4) switch
        {
            <= 7 => GeneralAlphabet(scheme),
            0xE => Alphabet.Ucs2,
            0xF when (scheme & 0x04) != 0 => Alphabet.Data,
            _ => Alphabet.Default,
        };
        var end = Math.Min(length, userData.Length);
        return alphabet switch
        {
            Alphabet.Default => Unpack(userData, ((headerLength * 8) + 6) / 7, length),
            Alphabet.Ucs2 => Ucs2(userData[Math.Min(headerLength, end)..end]),
            _ => null,
        };
    }

    /// <summary>Reads packed seven-bit characters, from one position up to another or to the end.</summary>
    public static string Unpack(ReadOnlySpan<byte> octets, int from, int to)
    {
        var text = new StringBuilder();
        var escaped = false;
        for (var i = from; i < Math.Min(to, octets.Length * 8 / 7); i++)
        {
            var (at, shift) = Math.DivRem(i * 7, 8);
            var pair = octets[at] | (at + 1 < octets.Length ? octets[at + 1] << 8 : 0);
            var code = (pair >> shift) & 0x7F;
            if (code == Escape && !escaped)
            {
                escaped = true;
                continue;
            }

            text.Append(escaped ? Extension(code) : DefaultAlphabet[code]);
            escaped = false;
        }

        return text.ToString();
    }

    private static Alphabet GeneralAlphabet(byte scheme) => (scheme & 0x2C) switch
    {
        0x00 or 0x0C => Alphabet.Default,
        0x08 => Alphabet.Ucs2,
        _ => Alphabet.Data,
    };

    private static string Ucs2(ReadOnlySpan<byte> octets) => Encoding.BigEndianUnicode.GetString(octets);

    // Clause 6.2.1.1.
    private static char Extension(int code) => code switch
    {
        0x0A => '\f',
        0x14 => '^',
        0x28 => '{',
        0x29 => '}',
        0x2F => '\\',
        0x3C => '[',
        0x3D => '~',
        0x3E => ']',
        0x40 => '|',
        0x65 => '€',
        _ => DefaultAlphabet[code],
    };
}
