using System.Text.RegularExpressions;

namespace SuperChargerMap.Node;

/// <summary>Tells a PostgreSQL connection string from a path, where an option takes either.</summary>
public static partial class ConnectionString
{
    public static bool Is(string? text) => text is not null && Form().IsMatch(text);

    /// <summary>A URL, or pairs with any usual key: a string that lacks its host must not become a folder.</summary>
    [GeneratedRegex(
        @"^\s*postgres(ql)?:|://|(^|[;\s])(host|server|database|dbname|user|username|password)\s*=",
        RegexOptions.IgnoreCase)]
    private static partial Regex Form();
}
