namespace SuperChargerMap.Node.Ladders;

/// <summary>Keeps at least the latest entries, so that a capture of any length can be read in bounded memory.</summary>
internal sealed class RecentTable<TKey, TValue>
    where TKey : notnull
    where TValue : class
{
    private const int Kept = 100_000;

    private Dictionary<TKey, TValue> newer = [];
    private Dictionary<TKey, TValue> older = [];

    public TValue? Find(TKey key) => newer.GetValueOrDefault(key) ?? older.GetValueOrDefault(key);

    public void Set(TKey key, TValue value)
    {
        if (newer.Count == Kept)
        {
            (older, newer) = (newer, []);
        }

        newer[key] = value;
    }

    public void Remove(TKey key)
    {
        newer.Remove(key);
        older.Remove(key);
    }
}
