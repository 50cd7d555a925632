using System.Buffers.Binary;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>The algorithm of test USIMs (TS 34.108 8.1.2): each output is a part of XDOUT, K xor RAND.</summary>
internal sealed class XorTestAlgorithm(Octets k) : AkaFunctions
{
    public override void F1(ReadOnlySpan<byte> rand, long sqn, ushort amf, Span<byte> mac)
    {
        Xdout(rand, 0, mac);
        BinaryPrimitives.WriteInt64BigEndian(mac, BinaryPrimitives.ReadInt64BigEndian(mac) ^ ((sqn << 16) | amf));
    }

    public override void F1Star(ReadOnlySpan<byte> rand, long sqn, ushort amf, Span<byte> mac) =>
        F1(rand, sqn, amf, mac);

    public override long F2345(ReadOnlySpan<byte> rand, Span<byte> res, Span<byte> ck, Span<byte> ik)
    {
        Xdout(rand, 0, res);
        Xdout(rand, 1, ck);
        Xdout(rand, 2, ik);
        return F5Star(rand);
    }

    public override long F5Star(ReadOnlySpan<byte> rand)
    {
        Span<byte> ak = stackalloc byte[Sqn.Length];
        Xdout(rand, 3, ak);
        return Sqn.Read(ak);
    }

    private void Xdout(ReadOnlySpan<byte> rand, int firstOctet, Span<byte> output)
    {
        for (var i = 0; i < output.Length; i++)
        {
            var at = (firstOctet + i) % RandLength;
            output[i] = (byte)(k.Span[at] ^ rand[at]);
        }
    }
}
