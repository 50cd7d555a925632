using System.Globalization;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Vlr.Calls;

/// <summary>Hands out the number that has been free for longest, so a late call finds no other subscriber.</summary>
internal sealed class RoamingNumberPool(RoamingNumberOptions options, NodeNumber node)
{
    private readonly string first = options.FirstAt(node);
    private readonly Queue<Msisdn> freed = [];
    private int used;

    /// <returns>Null if all are taken.</returns>
    public Msisdn? Take()
    {
        if (used < options.Count)
        {
            var number = long.Parse(first, CultureInfo.InvariantCulture) + used++;
            return Msisdn.Parse($"{number}".PadLeft(first.Length, '0'));
        }

        return freed.TryDequeue(out var oldest) ? oldest : null;
    }

    public void Free(Msisdn number) => freed.Enqueue(number);
}
