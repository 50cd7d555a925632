using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// The IMSIs that database management removed most recently. One that has been forgotten counts as lost in a restart,
/// which costs a restoration; the opposite mistake would make a reachable mobile unreachable.
/// </summary>
/// <param name="size">At least so many are remembered, and at most twice as many.</param>
internal sealed class EvictionMemory(int size)
{
    private HashSet<Imsi> older = [];
    private HashSet<Imsi> newer = [];

    public IEnumerable<Imsi> All => older.Concat(newer);

    public bool Contains(Imsi imsi) => newer.Contains(imsi) || older.Contains(imsi);

    public void Add(Imsi imsi)
    {
        if (newer.Count >= size)
        {
            (older, newer) = (newer, older);
            newer.Clear();
        }

        newer.Add(imsi);
    }

    public void Remove(Imsi imsi)
    {
        older.Remove(imsi);
        newer.Remove(imsi);
    }
}
