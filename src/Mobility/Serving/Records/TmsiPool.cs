using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Allocates TMSIs or P-TMSIs (TS 23.003 clause 2.4, TS 23.116 clause 5.4).</summary>
/// <remarks>
/// A mobile may still hold an identity that the node has freed, so none comes round again before a billion others have.
/// They are a counter passed through a random permutation, which also keeps a subscriber's identities apart.
/// </remarks>
internal sealed class TmsiPool(Domain domain, Random random)
{
    private const int HalfBits = 15;
    private const uint HalfMask = (1 << HalfBits) - 1;
    private const uint PacketMark = 0xC000_0000;
    private const uint NoValidTmsi = 0xFFFF_FFFF;

    private readonly int[] roundKeys = [random.Next(), random.Next(), random.Next(), random.Next()];
    private readonly Dictionary<Tmsi, Visitor> holders = [];
    private uint counter;

    public Visitor? HolderOf(Tmsi tmsi) => holders.GetValueOrDefault(tmsi);

    public void Allocate(Visitor visitor)
    {
        Free(visitor);
        Tmsi tmsi;
        do
        {
            tmsi = new Tmsi(Permute(counter++) | (domain == Domain.Ps ? PacketMark : 0));
        }
        while (tmsi.Value == NoValidTmsi || !holders.TryAdd(tmsi, visitor));

        visitor.Tmsi = tmsi;
    }

    public void Free(Visitor visitor)
    {
        if (visitor.Tmsi is { } tmsi)
        {
            holders.Remove(tmsi);
            visitor.Tmsi = null;
        }
    }

    /// <summary>A Feistel network over 30 bits, which is one-to-one whatever its round function.</summary>
    private uint Permute(uint value)
    {
        var (left, right) = ((value >> HalfBits) & HalfMask, value & HalfMask);
        foreach (var key in roundKeys)
        {
            (left, right) = (right, left ^ (((right ^ (uint)key) * 0x9E37_79B1) >> (32 - HalfBits)));
        }

        return (left << HalfBits) | right;
    }
}
