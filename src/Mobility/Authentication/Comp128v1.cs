using System.Buffers.Binary;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>
/// COMP128-1: eight rounds, each of which compresses key and data through a butterfly of five levels to 128 bits and
/// shuffles those into the data of the next round.
/// </summary>
internal static class Comp128v1
{
    private const int Rounds = 8;
    private const int Levels = 5;
    private const int Half = 16;

    public static Triplet Run(ReadOnlySpan<byte> ki, Octets rand)
    {
        var hash = Compress(ki, BinaryPrimitives.ReadUInt128BigEndian(rand.Span));
        for (var round = 1; round < Rounds; round++)
        {
            hash = Compress(ki, Shuffle(hash));
        }

        // SRES is the first 32 bits; Kc is the last 54, and ten zeros.
        var sres = new byte[4];
        var kc = new byte[8];
        BinaryPrimitives.WriteUInt32BigEndian(sres, (uint)(hash >> 96));
        BinaryPrimitives.WriteUInt64BigEndian(kc, (ulong)hash << 10);
        return new Triplet(rand, new Octets(sres), new Octets(kc));
    }

    private static UInt128 Compress(ReadOnlySpan<byte> ki, UInt128 data)
    {
        Span<byte> cells = stackalloc byte[2 * Half];
        ki.CopyTo(cells);
        BinaryPrimitives.WriteUInt128BigEndian(cells[Half..], data);
        for (var level = 0; level < Levels; level++)
        {
            var table = Comp128Tables.Level(level);
            var distance = Half >> level;
            for (var low = 0; low < cells.Length; low++)
            {
                if ((low & distance) == 0)
                {
                    var (left, right) = (cells[low], cells[low + distance]);
                    cells[low] = table[(left + (2 * right)) & (table.Length - 1)];
                    cells[low + distance] = table[((2 * left) + right) & (table.Length - 1)];
                }
            }
        }

        var nibbles = UInt128.Zero;
        foreach (var cell in cells)
        {
            nibbles = (nibbles << 4) | cell;
        }

        return nibbles;
    }

    /// <summary>Bit n of the result is bit 17n of the hash, both counted from the top.</summary>
    private static UInt128 Shuffle(UInt128 hash)
    {
        var shuffled = UInt128.Zero;
        for (var bit = 0; bit < 128; bit++)
        {
            shuffled = (shuffled << 1) | (UInt128.RotateLeft(hash, 17 * bit % 128) >> 127);
        }

        return shuffled;
    }
}
