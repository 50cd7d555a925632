using System.Buffers.Binary;
using System.Runtime.Intrinsics;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>MILENAGE (TS 35.206 4.1), with the default rotations and constants.</summary>
internal sealed class Milenage : AkaFunctions
{
    private const int BlockLength = 16;

    private readonly Aes128 cipher;
    private readonly Vector128<byte> opc;

    public Milenage(Aes128 cipher, ReadOnlySpan<byte> operatorKey, bool isOp)
    {
        this.cipher = cipher;
        opc = Vector128.Create(operatorKey);
        if (isOp)
        {
            opc ^= cipher.Encrypt(opc);
        }
    }

    public override void F1(ReadOnlySpan<byte> rand, long sqn, ushort amf, Span<byte> mac) =>
        Out1(rand, sqn, amf).GetLower().CopyTo(mac);

    public override void F1Star(ReadOnlySpan<byte> rand, long sqn, ushort amf, Span<byte> mac) =>
        Out1(rand, sqn, amf).GetUpper().CopyTo(mac);

    public override long F2345(ReadOnlySpan<byte> rand, Span<byte> res, Span<byte> ck, Span<byte> ik)
    {
        var temp = Temp(rand);
        var out2 = Out(temp, rotation: 0, constant: 1);
        out2.GetUpper().CopyTo(res);
        Out(temp, rotation: 32, constant: 2).CopyTo(ck);
        Out(temp, rotation: 64, constant: 4).CopyTo(ik);
        return AnonymityKey(out2);
    }

    public override long F5Star(ReadOnlySpan<byte> rand) => AnonymityKey(Out(Temp(rand), rotation: 96, constant: 8));

    public override void Dispose()
    {
        cipher.Dispose();
        base.Dispose();
    }

    private static long AnonymityKey(Vector128<byte> output)
    {
        Span<byte> octets = stackalloc byte[BlockLength];
        output.CopyTo(octets);
        return Sqn.Read(octets);
    }

    private static Vector128<byte> Rotate(Vector128<byte> block, int bits)
    {
        var from = Vector128<byte>.Indices + Vector128.Create((byte)(bits / 8));
        return Vector128.Shuffle(block, from & Vector128.Create((byte)(BlockLength - 1)));
    }

    private Vector128<byte> Temp(ReadOnlySpan<byte> rand) => cipher.Encrypt(Vector128.Create(rand) ^ opc);

    private Vector128<byte> Out1(ReadOnlySpan<byte> rand, long sqn, ushort amf)
    {
        Span<byte> half = stackalloc byte[BlockLength / 2];
        BinaryPrimitives.WriteInt64BigEndian(half, (sqn << 16) | amf);
        var in1 = Vector128.Create(Vector64.Create<byte>(half));
        return cipher.Encrypt(Temp(rand) ^ Rotate(in1 ^ opc, 64)) ^ opc;
    }

    private Vector128<byte> Out(Vector128<byte> temp, int rotation, byte constant)
    {
        var c = Vector128<byte>.Zero.WithElement(BlockLength - 1, constant);
        return cipher.Encrypt(Rotate(temp ^ opc, rotation) ^ c) ^ opc;
    }
}
