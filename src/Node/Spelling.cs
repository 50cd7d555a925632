namespace SuperChargerMap.Node;

/// <summary>Finds what somebody meant to type.</summary>
public static class Spelling
{
    /// <summary>Suggests the nearest of the right names, or lists them all where none is near.</summary>
    public static string Advice(string wrong, IReadOnlyCollection<string> names)
    {
        var typed = wrong.ToLowerInvariant();
        var nearest = names.MinBy(name => Distance(typed, name));
        return nearest is not null && Distance(typed, nearest) <= Math.Max(2, nearest.Length / 3)
            ? $"did you mean \"{nearest}\"?"
            : $"choose from: {string.Join(", ", names)}";
    }

    // Levenshtein's distance, one row at a time.
    private static int Distance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var i = 1; i <= to.Length; i++)
            {
                var replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
                diagonal = row[i];
                row[i] = Math.Min(replaced, Math.Min(row[i], row[i - 1]) + 1);
            }
        }

        return row[^1];
    }
}
