using System.Buffers.Binary;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>TUAK (TS 35.231 clause 6). Every value goes into and out of the Keccak state back to front.</summary>
internal sealed class Tuak : AkaFunctions
{
    private const int FieldLength = 32;

    // The bits of INSTANCE, which tells the functions and their output lengths apart.
    private const int Starred = 0x80;
    private const int DerivesKeys = 0x40;
    private const int LongCk = 0x04;
    private const int LongIk = 0x02;
    private const int LongK = 0x01;

    private readonly byte[] state = new byte[Keccak.StateLength];
    private readonly byte[] topc;
    private readonly Octets k;
    private readonly int iterations;

    public Tuak(Octets k, ReadOnlySpan<byte> operatorKey, bool isTop, int iterations)
    {
        this.k = k;
        this.iterations = iterations;
        topc = operatorKey.ToArray();
        if (isTop)
        {
            Run(instance: 0, rand: []);
            Pull(0, topc);
        }
    }

    public override void F1(ReadOnlySpan<byte> rand, long sqn, ushort amf, Span<byte> mac)
    {
        Run(LengthBits(mac), rand, sqn, amf);
        Pull(0, mac);
    }

    public override void F1Star(ReadOnlySpan<byte> rand, long sqn, ushort amf, Span<byte> mac)
    {
        Run(Starred | LengthBits(mac), rand, sqn, amf);
        Pull(0, mac);
    }

    public override long F2345(ReadOnlySpan<byte> rand, Span<byte> res, Span<byte> ck, Span<byte> ik)
    {
        var keyBits = (ck.Length > KeyLength ? LongCk : 0) | (ik.Length > KeyLength ? LongIk : 0);
        Run(DerivesKeys | LengthBits(res) | keyBits, rand);
        Pull(0, res);
        Pull(FieldLength, ck);
        Pull(2 * FieldLength, ik);
        return AnonymityKey();
    }

    public override long F5Star(ReadOnlySpan<byte> rand)
    {
        Run(Starred | DerivesKeys, rand);
        return AnonymityKey();
    }

    /// <summary>Outputs of 4, 8, 16 and 32 octets are coded as 0, 8, 16 and 32.</summary>
    private static int LengthBits(ReadOnlySpan<byte> output) => output.Length & 0x38;

    private void Run(int instance, ReadOnlySpan<byte> rand, long sqn = 0, ushort amf = 0)
    {
        Array.Clear(state);
        Push(0, topc);
        state[32] = (byte)(instance | (k.Length > KeyLength ? LongK : 0));
        Push(33, "TUAK1.0"u8);
        Push(40, rand);
        BinaryPrimitives.WriteInt64LittleEndian(state.AsSpan(56), (sqn << 16) | amf);
        Push(64, k.Span);

        // The padding of SHAKE256.
        state[96] = 0x1f;
        state[135] = 0x80;
        for (var i = 0; i < iterations; i++)
        {
            Keccak.Permute(state);
        }
    }

    private long AnonymityKey() => BinaryPrimitives.ReadInt64LittleEndian(state.AsSpan(3 * FieldLength)) & Sqn.Max;

    private void Push(int at, ReadOnlySpan<byte> value)
    {
        value.CopyTo(state.AsSpan(at));
        state.AsSpan(at, value.Length).Reverse();
    }

    private void Pull(int at, Span<byte> value)
    {
        state.AsSpan(at, value.Length).CopyTo(value);
        value.Reverse();
    }
}
