using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>COMP128-3, and COMP128-2, which differs only in ending Kc with ten zeros.</summary>
internal static class Comp128v3
{
    private const int Rounds = 8;
    private const int Levels = 5;
    private const int Half = 16;

    public static Triplet Run(ReadOnlySpan<byte> ki, Octets rand, bool shortenKc)
    {
        // The algorithm numbers octets from the end.
        var data = rand.Span.ToArray();
        Span<byte> key = stackalloc byte[Half];
        for (var i = 0; i < Half; i++)
        {
            key[i] = (byte)(ki[i] ^ data[i]);
        }

        key.Reverse();
        Array.Reverse(data);
        for (var round = 0; round < Rounds; round++)
        {
            Mix(key, data);
        }

        Array.Reverse(data);
        if (shortenKc)
        {
            data[^2] &= 0xfc;
            data[^1] = 0;
        }

        return new Triplet(rand, new Octets(data.AsMemory(..4)), new Octets(data.AsMemory(8..)));
    }

    private static void Mix(ReadOnlySpan<byte> key, Span<byte> data)
    {
        Span<byte> cells = [.. data, .. key];
        Span<byte> before = stackalloc byte[2 * Half];
        for (var level = 0; level < Levels; level++)
        {
            // Each cell of the first half meets its twin in the second; the results are laid out in alternate runs.
            cells.CopyTo(before);
            var run = 1 << level;
            for (var i = 0; i < Half; i++)
            {
                var place = (2 * i) - (i % run);
                cells[place] = Combine(before[Half + i], before[i]);
                cells[place + run] = Combine(cells[place], before[Half + i]);
            }
        }

        // Every nineteenth bit is kept, counting from the low end of each octet.
        data.Clear();
        for (var bit = 0; bit < 128; bit++)
        {
            var source = 19 * (bit + 1) % 256;
            data[bit / 8] |= (byte)(((cells[source / 8] >> (source % 8)) & 1) << (bit % 8));
        }
    }

    private static byte Combine(byte first, byte second) => Comp128Tables.Outer[Comp128Tables.Inner[first] ^ second];
}
