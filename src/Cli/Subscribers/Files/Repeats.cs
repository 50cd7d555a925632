namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>Finds a number that a file has twice. It sorts at the end, in less memory than a hash table.</summary>
internal sealed class Repeats
{
    private readonly List<(ulong Number, long Line)> entries = [];

    public void Add(ulong number, long line) => entries.Add((number, line));

    /// <summary>The repeat that comes first in the file, or null.</summary>
    public (ulong Number, long FirstLine, long SecondLine)? Find()
    {
        entries.Sort();
        (ulong Number, long FirstLine, long SecondLine)? found = null;
        for (var i = 1; i < entries.Count; i++)
        {
            if (entries[i].Number == entries[i - 1].Number && entries[i].Line < (found?.SecondLine ?? long.MaxValue))
            {
                found = (entries[i].Number, entries[i - 1].Line, entries[i].Line);
            }
        }

        return found;
    }
}
