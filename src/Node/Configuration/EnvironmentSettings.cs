using System.Collections;
using System.Globalization;

namespace SuperChargerMap.Node.Configuration;

/// <summary>Lays variables such as SCMAP_ADMIN and SCMAP_LINKS__0__LISTEN over the settings of a file.</summary>
internal static class EnvironmentSettings
{
    private const string Prefix = "SCMAP_";

    public static Setting Apply(Setting settings, Type options, IDictionary environment)
    {
        var names = environment.Keys.Cast<string>().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal));

        // In this order a whole list comes before a change to one of its items.
        foreach (var name in names.Order(StringComparer.Ordinal))
        {
            if (environment[name] is string { Length: > 0 } value)
            {
                var path = name[Prefix.Length..].ToLowerInvariant().Split("__");
                settings = Replace(settings, options, path, name, value) ?? settings;
            }
        }

        return settings;
    }

    /// <summary>Returns null if the path names no key: other programs use variables with our prefix too.</summary>
    private static Setting? Replace(Setting? old, Type type, ReadOnlySpan<string> path, string name, string value)
    {
        var isText = TextValue.ParserOf(type) is not null;
        if (path.IsEmpty)
        {
            return isText ? new Setting.Scalar(name, value.Trim()) : YamlSettings.Read(value, _ => name);
        }

        if (OptionKeys.ItemTypeOf(type) is { } itemType)
        {
            if (old is not Setting.Sequence list
                || !int.TryParse(path[0], NumberStyles.None, CultureInfo.InvariantCulture, out var index)
                || index >= list.Items.Count
                || Replace(list.Items[index], itemType, path[1..], name, value) is not { } item)
            {
                return null;
            }

            return list with { Items = [.. list.Items.Take(index), item, .. list.Items.Skip(index + 1)] };
        }

        var key = path[0];
        var entries = old is Setting.Mapping mapping ? mapping.Entries.ToDictionary() : [];
        if (isText
            || !OptionKeys.Of(type).TryGetValue(key, out var property)
            || Replace(entries.GetValueOrDefault(key), property.PropertyType, path[1..], name, value) is not { } entry)
        {
            return null;
        }

        entries[key] = entry;
        return new Setting.Mapping(old?.Origin ?? name, entries);
    }
}
