using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;

namespace SuperChargerMap.Node;

/// <summary>Reads a value from the text that people write for it, in a configuration file or a URL.</summary>
internal static partial class TextValue
{
    private static readonly ConcurrentDictionary<Type, Func<string, object>?> Parsers = new();
    private static readonly ConcurrentDictionary<Type, string[]> Names = new();

    /// <summary>
    /// The parser of a type that is written as one piece of text, else null. It throws a
    /// <see cref="FormatException"/> that says what is wanted.
    /// </summary>
    public static Func<string, object>? ParserOf(Type type) => Parsers.GetOrAdd(type, FindParser);

    public static bool IsParsable(Type type) => type.GetInterfaces().Any(
        face => face.IsGenericType
            && face.GetGenericTypeDefinition() == typeof(IParsable<>)
            && face.GenericTypeArguments[0] == type);

    /// <summary>The names that people write for the values of an enum, in the order of those values.</summary>
    public static string[] NamesOf(Type enumeration) => Names.GetOrAdd(enumeration, FindNames);

    private static string[] FindNames(Type enumeration) =>
    [
        .. Enum.GetNames(enumeration).Select(name =>
            enumeration.GetField(name)!.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
                ?? JsonNamingPolicy.KebabCaseLower.ConvertName(name)),
    ];

    private static Func<string, object>? FindParser(Type type) => type switch
    {
        _ when Nullable.GetUnderlyingType(type) is { } plain => FindParser(plain),
        _ when type == typeof(bool) => text => ParseSwitch(text),
        _ when type == typeof(TimeSpan) => text => ParseDuration(text),
        _ when type == typeof(IPEndPoint) => ParseEndPoint,
        { IsEnum: true } => text => ParseName(type, text),
        { IsPrimitive: true } => text => ParseNumber(type, text),
        _ when IsParsable(type) => typeof(TextValue)
            .GetMethod(nameof(ParseOwnFormat), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(type)
            .CreateDelegate<Func<string, object>>(),
        _ => null,
    };

    private static object ParseOwnFormat<T>(string text)
        where T : IParsable<T> => T.Parse(text, CultureInfo.InvariantCulture);

    private static bool ParseSwitch(string text) => text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => throw new FormatException($"\"{text}\" is neither true nor false."),
    };

    private static object ParseName(Type type, string text)
    {
        var names = NamesOf(type);
        var index = Array.IndexOf(names, text.ToLowerInvariant().Replace('_', '-'));
        return index >= 0
            ? Enum.GetValues(type).GetValue(index)!
            : throw new FormatException($"\"{text}\" is not one of: {string.Join(", ", names)}.");
    }

    private static object ParseNumber(Type type, string text)
    {
        // The framework would read "1,5" as 15.
        if (!Number().IsMatch(text))
        {
            throw new FormatException($"\"{text}\" is not a number: write digits, without separators.");
        }

        try
        {
            return Convert.ChangeType(text, type, CultureInfo.InvariantCulture);
        }
        catch (FormatException)
        {
            throw new FormatException($"\"{text}\" is not a whole number.");
        }
        catch (OverflowException)
        {
            var (least, most) = (type.GetField("MinValue")!.GetValue(null), type.GetField("MaxValue")!.GetValue(null));
            throw new FormatException($"\"{text}\" is not between {least} and {most}.");
        }
    }

    private static TimeSpan ParseDuration(string text)
    {
        var match = Duration().Match(text);
        if (!match.Success)
        {
            throw new FormatException($"\"{text}\" is not a time: give a number and its unit, such as 500ms or 30s.");
        }

        var unit = match.Groups["unit"].Value switch
        {
            "ms" => TimeSpan.FromMilliseconds(1),
            "s" => TimeSpan.FromSeconds(1),
            "m" or "min" => TimeSpan.FromMinutes(1),
            "h" => TimeSpan.FromHours(1),
            _ => TimeSpan.FromDays(1),
        };
        return unit * double.Parse(match.Groups["count"].Value, CultureInfo.InvariantCulture);
    }

    private static IPEndPoint ParseEndPoint(string text)
    {
        // The framework would take "8080" for an address, and a missing port for 0.
        var numeric = text.Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase);
        return AddressAndPort().IsMatch(numeric) && IPEndPoint.TryParse(numeric, out var endPoint)
            ? endPoint
            : throw new FormatException($"\"{text}\" is not an IP address and a port, such as 127.0.0.1:8080.");
    }

    [GeneratedRegex(@"^[-+]?[0-9]+(\.[0-9]+)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"^(?<count>[0-9]{1,7}(\.[0-9]+)?) ?(?<unit>ms|s|min|m|h|d)$")]
    private static partial Regex Duration();

    [GeneratedRegex(@"^([0-9]+(\.[0-9]+){3}|\[.+\]):[0-9]+$")]
    private static partial Regex AddressAndPort();
}
