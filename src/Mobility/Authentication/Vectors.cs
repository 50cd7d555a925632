using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>A GSM authentication vector (TS 43.020 3.3).</summary>
public readonly record struct Triplet(Octets Rand, Octets Sres, Octets Kc)
{
    /// <summary>Shows nothing, so that a vector cannot reach a log.</summary>
    public override string ToString() => "triplet";
}

/// <summary>A UMTS authentication vector (TS 33.102 6.3.2).</summary>
public readonly record struct Quintuplet(Octets Rand, Octets Xres, Octets Ck, Octets Ik, Octets Autn)
{
    /// <summary>Applies the conversion functions c1, c2 and c3 of TS 33.102 6.8.1.2.</summary>
    public Triplet ToTriplet()
    {
        var sres = new byte[4];
        Fold(Xres.Span, sres);
        var kc = new byte[8];
        Fold(Ck.Span, kc);
        Fold(Ik.Span, kc);
        return new Triplet(Rand, new Octets(sres), new Octets(kc));
    }

    /// <summary>Shows nothing, so that a vector cannot reach a log.</summary>
    public override string ToString() => "quintuplet";

    private static void Fold(ReadOnlySpan<byte> source, Span<byte> sum)
    {
        for (var i = 0; i < source.Length; i++)
        {
            sum[i % sum.Length] ^= source[i];
        }
    }
}
