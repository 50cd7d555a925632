using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map;

/// <summary>From a UMTS authentication vector to a GSM one (TS 33.102 6.8.1.2).</summary>
public static class VectorConversion
{
    /// <summary>Applies the conversion functions c1, c2 and c3.</summary>
    public static AuthenticationTriplet ToTriplet(AuthenticationQuintuplet quintuplet) =>
        new() { Rand = quintuplet.Rand, Sres = Sres(quintuplet.Xres), Kc = Kc(quintuplet.Ck, quintuplet.Ik) };

    /// <summary>The function c2.</summary>
    public static Octets Sres(Octets res) => Fold(res.Span, width: 4);

    /// <summary>The function c3.</summary>
    public static Octets Kc(Octets ck, Octets ik) => Fold([.. ck.Span, .. ik.Span], width: 8);

    private static Octets Fold(ReadOnlySpan<byte> octets, int width)
    {
        var folded = new byte[width];
        for (var index = 0; index < octets.Length; index++)
        {
            folded[index % width] ^= octets[index];
        }

        return new Octets(folded);
    }
}
