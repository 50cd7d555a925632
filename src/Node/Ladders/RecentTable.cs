namespace SuperChargerMap.Node.Ladders;

/// <summary>Keeps at least the latest entries, so that a capture of any length can be read in bounded memory.</summary>
internal sealed class RecentTable<TKey, TValue>(int kept)
    where TKey : notnull
    where TValue : class
{
    private Dictionary<TKey, TValue> newer = [];
    private Dictionary<TKey, TValue> older = [];

    public TValue? Find(TKey key) => newer.GetValueOrDefault(key) ?? older.GetValueOrDefault(key);

    public void Set(TKey key, TValue value)
    {
        if (newer.Count == kept)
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
