using System.Text;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map;

/// <summary>The text of a short message or of USSD, in the alphabets of TS 23.038.</summary>
public static class MessageText
{
    private const int Escape = 0x1B;
    private const byte UssdInDefaultAlphabet = 0x0F;
    private const byte UssdInUcs2 = 0x48;

    // Clause 6.2.1.1: the characters that follow an escape, and their codes.
    private const string Extensions = "\f^{}\\[~]|€";
    private const string ExtensionCodes = "\x0A\x14\x28\x29\x2F\x3C\x3D\x3E\x40\x65";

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

    /// <summary>
    /// A USSD string with its coding scheme: the default alphabet if that has the text, or else UCS2.
    /// </summary>
    public static (Octets Scheme, Octets Text) ToUssd(string text)
    {
        if (Septets(text) is not { } septets)
        {
            return ([UssdInUcs2], new Octets(Encoding.BigEndianUnicode.GetBytes(text)));
        }

        // Neither seven spare bits nor a last carriage return may pass for the other (clause 6.1.2.3.1).
        var needsReturn = septets.Length % 8 == 7 || (septets.Length % 8 == 0 && text.EndsWith('\r'));
        return ([UssdInDefaultAlphabet], Pack(needsReturn ? [.. septets, (byte)'\r'] : septets));
    }

    /// <summary>The codes of a text in the default alphabet, or null if that lacks one of its characters.</summary>
    public static byte[]? Septets(string text)
    {
        var septets = new List<byte>(text.Length);
        foreach (var letter in text)
        {
            // The escape's place in the table holds a space too, so the search goes backwards.
            if (DefaultAlphabet.LastIndexOf(letter) is >= 0 and var code)
            {
                septets.Add((byte)code);
            }
            else if (Extensions.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var index)
            {
                septets.AddRange([Escape, (byte)ExtensionCodes[index]]);
            }
            else
            {
                return null;
            }
        }

        return [.. septets];
    }

    /// <summary>Packs seven-bit characters, the first into the lowest bits (clause 6.1.2.1.1).</summary>
    public static Octets Pack(ReadOnlySpan<byte> septets)
    {
        var octets = new byte[((septets.Length * 7) + 7) / 8];
        for (var i = 0; i < septets.Length; i++)
        {
            var (at, shift) = Math.DivRem(i * 7, 8);
            octets[at] |= (byte)(septets[i] << shift);
            if (shift > 1)
            {
                octets[at + 1] = (byte)(septets[i] >> (8 - shift));
            }
        }

        return new Octets(octets);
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

    private static char Extension(int code) =>
        ExtensionCodes.IndexOf((char)code, StringComparison.Ordinal) is >= 0 and var index
            ? Extensions[index]
            : DefaultAlphabet[code];
}
