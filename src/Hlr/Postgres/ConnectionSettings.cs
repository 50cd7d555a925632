using System.Text.RegularExpressions;
using Npgsql;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>
/// Reads a connection string in Npgsql's form or in either of libpq's. No message quotes a value, since any may be a
/// password or a piece of one.
/// </summary>
internal static partial class ConnectionSettings
{
    private const string Example = "such as \"postgresql://scmap:password@127.0.0.1:5432/scmap\"";
    private const string Malformed = $"the connection string is malformed; write one {Example}";

    /// <summary>The libpq keywords that Npgsql spells differently.</summary>
    private static readonly Dictionary<string, string> Synonyms = new(StringComparer.OrdinalIgnoreCase)
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["target_session_attrs"] = "Target Session Attributes",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
    };

    /// <exception cref="FormatException">Says what is wrong with it.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        // A failure must show well within a MAP timer. No cancel is sent: one that ends the wait for a standby
        // makes the commit report success.
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "scmap",
            Timeout = 3,
            CommandTimeout = 8,
            CancellationTimeout = -1,
            GssEncryptionMode = GssEncryptionMode.Disable,
            MaxPoolSize = 10,
        };
        foreach (var (key, value) in PairsOf(text.Trim()))
        {
            Set(settings, key, value);
        }

        if (string.IsNullOrWhiteSpace(settings.Host))
        {
            throw new FormatException($"the connection string names no host; write one {Example}");
        }

        if (!settings.Host.Split(',').All(host => HasValidPort(host, settings.Port)))
        {
            throw new FormatException("the connection string has a port that is not a number from 1 to 65535");
        }

        // These are shown in messages, and after a wrong separator they would hold the password.
        if ($"{settings.Host}{settings.Database}{settings.Username}".Contains('='))
        {
            throw new FormatException(Malformed);
        }

        // Database chooses among several hosts itself.
        settings.TargetSessionAttributes = null;
        return settings;
    }

    /// <summary>The database's name in messages.</summary>
    public static string NameOf(NpgsqlConnectionStringBuilder settings)
    {
        var port = settings.Host!.Contains(':') ? "" : $":{settings.Port}";
        return $"PostgreSQL {settings.Host}{port}/{settings.Database ?? settings.Username ?? Environment.UserName}";
    }

    private static bool HasValidPort(string host, int port) =>
        (host.Split(']')[^1].Split(':') is not [_, var own] || int.TryParse(own, out port)) && port is > 0 and < 65536;

    private static void Set(NpgsqlConnectionStringBuilder settings, string key, string value)
    {
        var known = Synonyms.GetValueOrDefault(key, key);
        if (!settings.ContainsKey(known))
        {
            throw new FormatException(
                "the connection string has an unknown key; check the keys, and put a password in quotes");
        }

        try
        {
            // Where libpq has verify-full, Npgsql has VerifyFull.
            settings[known] = key is "sslmode" ? value.Replace("-", "") : value;
        }
        catch (ArgumentException)
        {
            throw new FormatException($"the connection string has a wrong value for \"{key}\"");
        }
    }

    private static List<(string Key, string Value)> PairsOf(string text)
    {
        if (text.Split('=')[0].Contains(':'))
        {
            return PairsOfUrl(text);
        }

        var match = text.Contains(';') && SemicolonPairs().Match(text) is { Success: true } separated
            ? separated
            : SpacedPairs().Match(text);
        return match.Success
            ? [.. match.Groups["key"].Captures.Zip(match.Groups["value"].Captures, (key, value) =>
                (key.Value.Trim(), Unquote(value.Value.Trim())))]
            : throw new FormatException(Malformed);
    }

    private static List<(string Key, string Value)> PairsOfUrl(string text)
    {
        var url = Url().Match(text);
        if (!url.Success)
        {
            throw new FormatException(
                $"the connection string is no URL {Example}; write @, / and ? in a password as %40, %2F and %3F");
        }

        var query = url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('=', 2))
            .Select(pair => (pair[0], pair.ElementAtOrDefault(1) ?? ""));
        string[] parts = ["user", "password", "host", "dbname"];
        return
        [
            .. parts.Select(part => (Key: part, url.Groups[part].Value)).Where(part => part.Value != "").Concat(query)
                .Select(pair => (pair.Item1, Uri.UnescapeDataString(pair.Item2))),
        ];
    }

    private static string Unquote(string value) => value is ['\'' or '"', .., var last] && last == value[0]
        ? value[1..^1].Replace($"{last}{last}", $"{last}").Replace($"\\{last}", $"{last}")
        : value;

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:@/?]*)(:(?<password>[^@/?]*))?@)?"
        + @"(?<host>(([^:@/?,\[]+|\[[^\]]+\])(:\d+)?(,|(?=[/?]|$)))*)(/(?<dbname>[^@/?]*))?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Url();

    [GeneratedRegex("""^((?<key>[\w ]+)=(?<value> *('([^']|'')*'|"([^"]|"")*") *|[^;]*)(;[; ]*|$))+$""")]
    private static partial Regex SemicolonPairs();

    [GeneratedRegex(@"^((?<key>\w+) *= *(?<value>'([^'\\]|\\.)*'|\S+)(\s+|$))+$")]
    private static partial Regex SpacedPairs();
}
