using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance.Serving;

/// <summary>Authentication vectors for a test card, by the algorithm of TS 34.108 clause 8.1.2.</summary>
internal sealed class TestVectors(Random random)
{
    /// <summary>One step of the sequence number above its five index bits (TS 33.102 annex C).</summary>
    private const int SqnStep = 32;

    private long sqn;

    public static Octets Key { get; } = Octets.FromHex("000102030405060708090a0b0c0d0e0f");

    public AuthenticationQuintuplet Next()
    {
        var rand = new byte[Key.Length];
        random.NextBytes(rand);
        var output = Xor(rand, Key.Span);
        sqn += SqnStep;
        var sqnAndAmf = Convert.FromHexString($"{sqn:x12}0000");
        return new AuthenticationQuintuplet
        {
            Rand = new(rand),
            Xres = new(output),
            Ck = [.. output[1..], .. output[..1]],
            Ik = [.. output[2..], .. output[..2]],
            Autn = [.. Xor(sqnAndAmf.AsSpan(..6), output.AsSpan(3)), .. sqnAndAmf[6..], .. Xor(sqnAndAmf, output)],
        };
    }

    private static byte[] Xor(ReadOnlySpan<byte> value, ReadOnlySpan<byte> mask)
    {
        var result = value.ToArray();
        for (var index = 0; index < result.Length; index++)
        {
            result[index] ^= mask[index];
        }

        return result;
    }
}
