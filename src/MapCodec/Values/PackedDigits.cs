using System.Numerics;

namespace SuperChargerMap.MapCodec;

/// <summary>
/// Up to 16 digits in 64 bits, first digit highest. Each takes four bits and is stored plus one, so zero marks the
/// end and numeric order is digit order.
/// </summary>
internal static class PackedDigits
{
    public const int MaxOctets = 8;

    private const int Capacity = 16;

    public static int Count(ulong packed) => Capacity - (BitOperations.TrailingZeroCount(packed) / 4);

    public static bool TryParse(ReadOnlySpan<char> text, int fewest, int most, out ulong packed)
    {
        packed = 0;
        if (text.Length < fewest || text.Length > most || text.ContainsAnyExceptInRange('0', '9'))
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            packed |= Place(text[i] - '0', i);
        }

        return true;
    }

    /// <summary>Fails if there is no digit, there are too many, or one follows the filler.</summary>
    public static bool TryReadTbcd(ReadOnlySpan<byte> octets, out ulong packed)
    {
        packed = 0;
        int count = Tbcd.CountDigits(octets);
        if (count is 0 or > Capacity)
        {
            return false;
        }

        for (int i = 0; i < count; i++)
        {
            packed |= Place(Tbcd.DigitAt(octets, i), i);
        }

        for (int i = count; i < octets.Length * 2; i++)
        {
            if (Tbcd.DigitAt(octets, i) != Tbcd.Filler)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Returns the number of octets written.</summary>
    public static int WriteTbcd(ulong packed, Span<byte> octets)
    {
        int length = (Count(packed) + 1) / 2;
        for (int i = 0; i < length; i++)
        {
            octets[i] = (byte)((DigitAt(packed, (2 * i) + 1) << 4) | DigitAt(packed, 2 * i));
        }

        return length;
    }

    /// <summary>The digits of an international number of 1 to 15 decimal digits, else null.</summary>
    public static ulong? FromE164(AddressString address)
    {
        if (address.Nature is not (AddressNature.International or AddressNature.Unknown)
            || !TryReadTbcd(address.TbcdDigits, out ulong packed)
            || Count(packed) > AddressString.MaxE164Digits)
        {
            return null;
        }

        for (int i = Count(packed) - 1; i >= 0; i--)
        {
            if (DigitAt(packed, i) > 9)
            {
                return null;
            }
        }

        return packed;
    }

    public static AddressString ToE164(ulong packed)
    {
        Span<byte> octets = stackalloc byte[1 + MaxOctets];
        octets[0] = AddressString.Header(AddressNature.International, NumberingPlan.Isdn);
        return new AddressString(Octets.Create(octets[..(1 + WriteTbcd(packed, octets[1..]))]));
    }

    public static bool StartsWith(ulong packed, ReadOnlySpan<char> prefix)
    {
        if (prefix.Length > Count(packed))
        {
            return false;
        }

        for (int i = 0; i < prefix.Length; i++)
        {
            if (Tbcd.Alphabet[DigitAt(packed, i)] != prefix[i])
            {
                return false;
            }
        }

        return true;
    }

    public static string ToText(ulong packed) => string.Create(Count(packed), packed, static (text, source) =>
    {
        for (int i = 0; i < text.Length; i++)
        {
            text[i] = Tbcd.Alphabet[DigitAt(source, i)];
        }
    });

    // The default hash of a ulong folds its halves together, under which consecutive numbers collide.
    public static int Hash(ulong packed) => HashCode.Combine((uint)packed, (uint)(packed >> 32));

    private static ulong Place(int digit, int index) => (ulong)(digit + 1) << Shift(index);

    // Past the end this gives the TBCD filler.
    private static int DigitAt(ulong packed, int index) => ((int)(packed >> Shift(index)) - 1) & 0xF;

    private static int Shift(int index) => (Capacity - 1 - index) * 4;
}
