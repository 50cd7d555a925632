using System.Buffers.Binary;
using System.Numerics;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>The permutation Keccak-f[1600] (FIPS 202 3.3), which .NET offers only inside whole hashes.</summary>
internal static class Keccak
{
    public const int StateLength = 200;

    private const int Side = 5;
    private const int Lanes = Side * Side;
    private const int Rounds = 24;

    /// <summary>How far the step rho turns the lane (x, y), at x + 5y.</summary>
    private static ReadOnlySpan<byte> Offsets =>
        [0, 1, 62, 28, 27, 36, 44, 6, 55, 20, 3, 10, 43, 25, 39, 41, 45, 15, 21, 8, 18, 2, 61, 56, 14];

    public static void Permute(Span<byte> state)
    {
        Span<ulong> lanes = stackalloc ulong[Lanes];
        Span<ulong> moved = stackalloc ulong[Lanes];
        for (var i = 0; i < Lanes; i++)
        {
            lanes[i] = BinaryPrimitives.ReadUInt64LittleEndian(state[(sizeof(ulong) * i)..]);
        }

        var register = 1;
        for (var round = 0; round < Rounds; round++)
        {
            Theta(lanes);
            RhoAndPi(lanes, moved);
            Chi(moved, lanes);
            lanes[0] ^= NextRoundConstant(ref register);
        }

        for (var i = 0; i < Lanes; i++)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(state[(sizeof(ulong) * i)..], lanes[i]);
        }
    }

    private static void Theta(Span<ulong> lanes)
    {
        Span<ulong> parity = stackalloc ulong[Side];
        for (var i = 0; i < Lanes; i++)
        {
            parity[i % Side] ^= lanes[i];
        }

        for (var i = 0; i < Lanes; i++)
        {
            lanes[i] ^= parity[(i + 4) % Side] ^ BitOperations.RotateLeft(parity[(i + 1) % Side], 1);
        }
    }

    private static void RhoAndPi(ReadOnlySpan<ulong> lanes, Span<ulong> moved)
    {
        for (var i = 0; i < Lanes; i++)
        {
            var (y, x) = Math.DivRem(i, Side);
            moved[y + (Side * (((2 * x) + (3 * y)) % Side))] = BitOperations.RotateLeft(lanes[i], Offsets[i]);
        }
    }

    private static void Chi(ReadOnlySpan<ulong> moved, Span<ulong> lanes)
    {
        for (var i = 0; i < Lanes; i++)
        {
            var row = i - (i % Side);
            lanes[i] = moved[i] ^ (~moved[row + ((i + 1) % Side)] & moved[row + ((i + 2) % Side)]);
        }
    }

    /// <summary>Steps the shift register of FIPS 202 3.2.5, whose polynomial is x^8 + x^6 + x^5 + x^4 + 1.</summary>
    private static ulong NextRoundConstant(ref int register)
    {
        var constant = 0UL;
        for (var j = 0; j < 7; j++)
        {
            constant |= (ulong)(register & 1) << ((1 << j) - 1);
            register = (register << 1) ^ ((register >> 7) * 0x171);
        }

        return constant;
    }
}
