using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using LibraryAes = System.Security.Cryptography.Aes;
using PaddingMode = System.Security.Cryptography.PaddingMode;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>
/// AES-128 on single blocks. Every request brings another key and only a few blocks, so the library's cost of setting
/// up a cipher would dwarf the work; the processor's instructions are used where it has them.
/// </summary>
internal abstract class Aes128 : IDisposable
{
    public static Aes128 Create(ReadOnlySpan<byte> key) => Aes.IsSupported ? new Instructions(key) : new Library(key);

    public abstract Vector128<byte> Encrypt(Vector128<byte> block);

    public virtual void Dispose()
    {
    }

    internal sealed class Library : Aes128
    {
        private readonly LibraryAes aes = LibraryAes.Create();

        public Library(ReadOnlySpan<byte> key) => aes.SetKey(key);

        public override Vector128<byte> Encrypt(Vector128<byte> block)
        {
            Span<byte> octets = stackalloc byte[Vector128<byte>.Count];
            block.CopyTo(octets);
            aes.EncryptEcb(octets, octets, PaddingMode.None);
            return Vector128.Create<byte>(octets);
        }

        public override void Dispose()
        {
            aes.Dispose();
            base.Dispose();
        }
    }

    private sealed class Instructions : Aes128
    {
        private const int Rounds = 10;

        private readonly RoundKeys keys;

        /// <summary>Expands the key as FIPS 197 5.2 does, four words at a time.</summary>
        public Instructions(ReadOnlySpan<byte> key)
        {
            var words = Vector128.Create(key);
            keys[0] = words;
            for (var round = 1; round <= Rounds; round++)
            {
                // The instruction wants its round constant at compile time, so that is added apart.
                var substituted = Sse2.Shuffle(Aes.KeygenAssist(words, 0).AsUInt32(), 0xff);
                words ^= Sse2.ShiftLeftLogical128BitLane(words, 4);
                words ^= Sse2.ShiftLeftLogical128BitLane(words, 8);
                words ^= (substituted ^ Vector128.Create((uint)RoundConstants[round - 1])).AsByte();
                keys[round] = words;
            }
        }

        private static ReadOnlySpan<byte> RoundConstants => [1, 2, 4, 8, 0x10, 0x20, 0x40, 0x80, 0x1b, 0x36];

        public override Vector128<byte> Encrypt(Vector128<byte> block)
        {
            block ^= keys[0];
            for (var round = 1; round < Rounds; round++)
            {
                block = Aes.Encrypt(block, keys[round]);
            }

            return Aes.EncryptLast(block, keys[Rounds]);
        }

        [InlineArray(Rounds + 1)]
        private struct RoundKeys
        {
            private Vector128<byte> first;
        }
    }
}
