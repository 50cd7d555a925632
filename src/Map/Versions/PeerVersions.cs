using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;
using NumberingPlan = SuperChargerMap.Sigtran.Sccp.NumberingPlan;

namespace SuperChargerMap.Map.Versions;

/// <summary>The versions that peers have fallen back to. When it is full, the oldest entry goes.</summary>
internal sealed class PeerVersions(EventLoop loop, TimeSpan lifetime)
{
    public const int Capacity = 10_000;

    /// <summary>Country, network, and the first digits of the MSIN, which name the HLR (TS 23.003 5.2).</summary>
    private const int HlrDigits = 8;

    private readonly Dictionary<(SccpAddress Peer, int Arc), (int Version, TimeSpan Expiry)> entries = [];
    private readonly Queue<((SccpAddress Peer, int Arc) Key, TimeSpan Expiry)> byAge = new();

    public int? Find(SccpAddress peer, ApplicationContext context)
    {
        while (byAge.TryPeek(out var oldest) && oldest.Expiry <= loop.Elapsed)
        {
            DropOldest();
        }

        return entries.Count > 0 && entries.TryGetValue(KeyOf(peer, context), out var entry) ? entry.Version : null;
    }

    public void Remember(SccpAddress peer, ApplicationContext context, int version)
    {
        if (byAge.Count == Capacity)
        {
            DropOldest();
        }

        var (key, expiry) = (KeyOf(peer, context), loop.Elapsed + lifetime);
        entries[key] = (version, expiry);
        byAge.Enqueue((key, expiry));
    }

    /// <summary>An E.214 title differs for each subscriber, so only its leading digits stand for the peer.</summary>
    private static (SccpAddress, int) KeyOf(SccpAddress peer, ApplicationContext context) =>
        peer is { Title: { Plan: NumberingPlan.E214, Digits: { Length: > HlrDigits } digits }, Subsystem: { } ssn }
            ? (SccpAddress.E214(digits[..HlrDigits], ssn), context.Arc)
            : (peer, context.Arc);

    private void DropOldest()
    {
        var (key, expiry) = byAge.Dequeue();
        if (entries.TryGetValue(key, out var entry) && entry.Expiry == expiry)
        {
            entries.Remove(key);
        }
    }
}
