using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace SuperChargerMap.Node.Configuration;

/// <summary>Makes typed options of settings, and ends the start at the first that does not fit.</summary>
/// <param name="folder">What the relative paths of the settings start from.</param>
internal sealed class OptionsBinder(string folder)
{
    private readonly Dictionary<string, string> origins = [];

    public T Bind<T>(Setting settings) => (T)Bind(settings, typeof(T), key: "");

    /// <summary>A problem at the line of a key such as <c>routes[0].link</c>, or of the part around it.</summary>
    public StartupException Problem(string key, string message)
    {
        var given = key;
        while (!origins.ContainsKey(given))
        {
            given = given[..Math.Max(0, given.LastIndexOfAny(['.', '[']))];
        }

        return new StartupException($"{origins[given]}: {(key == "" ? "the file" : key)} {message}");
    }

    private static string Within(string parent, string key) => parent == "" ? key : $"{parent}.{key}";

    private object Bind(Setting setting, Type type, string key)
    {
        origins[key] = setting.Origin;
        if (TextValue.ParserOf(type) is { } parse)
        {
            return BindText(setting, parse, key);
        }

        return OptionKeys.ItemTypeOf(type) is { } itemType
            ? BindList(setting, itemType, key)
            : BindKeys(setting, Nullable.GetUnderlyingType(type) ?? type, key);
    }

    private object BindText(Setting setting, Func<string, object> parse, string key)
    {
        var text = setting is Setting.Scalar scalar
            ? scalar.Text ?? throw Problem(key, "has no value")
            : throw Problem(key, "must be a single value; put it in quotes if it has brackets or \": \" in it");
        if (text is ['“' or '”' or '„' or '‘' or '’', ..])
        {
            throw Problem(key, "is in typographic quotes; use straight ones (\")");
        }

        try
        {
            return parse(text);
        }
        catch (FormatException fault)
        {
            throw Problem(key, $"is wrong: {fault.Message}");
        }
    }

    private Array BindList(Setting setting, Type itemType, string key)
    {
        if (setting is not Setting.Sequence { Items: var items })
        {
            throw Problem(key, "must be a list: write [a, b], or each item on a line that begins with \"- \"");
        }

        var list = Array.CreateInstance(itemType, items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            list.SetValue(Bind(items[i], itemType, $"{key}[{i}]"), i);
        }

        return list;
    }

    private object BindKeys(Setting setting, Type type, string key)
    {
        var properties = OptionKeys.Of(type);
        if (setting is not Setting.Mapping { Entries: var entries })
        {
            throw Problem(key, $"must hold \"key: value\" pairs, with the keys: {string.Join(", ", properties.Keys)}");
        }

        var options = Activator.CreateInstance(type)!;
        foreach (var (name, value) in entries)
        {
            var inner = Within(key, name);
            if (!properties.TryGetValue(name, out var property))
            {
                if (type.IsDefined(typeof(AcceptsOtherKeysAttribute)))
                {
                    continue;
                }

                throw UnknownKey(key, name, value.Origin, [.. properties.Keys]);
            }

            origins[inner] = value.Origin;
            if (value is not Setting.Scalar { Text: null } || IsRequired(property))
            {
                property.SetValue(options, Refine(Bind(value, property.PropertyType, inner), property, inner));
            }
        }

        var missing = properties.FirstOrDefault(pair => IsRequired(pair.Value) && !entries.ContainsKey(pair.Key)).Key;
        return missing is null ? options : throw Problem(key, $"lacks the key \"{missing}\"; add it");

        static bool IsRequired(PropertyInfo property) => property.IsDefined(typeof(RequiredMemberAttribute));
    }

    private static StartupException UnknownKey(string parent, string name, string origin, string[] keys)
    {
        // What follows a colon is a value, which may be a secret.
        var (shown, advice) = name.Split(':', 2) is [var start, _]
            ? (start + ":...", "put a space after the colon")
            : (name, Spelling.Advice(name, keys));
        var place = parent == "" ? "" : $" in {parent}";
        return new StartupException($"{origin}: unknown key \"{shown}\"{place}; {advice}");
    }

    private object Refine(object value, PropertyInfo property, string key)
    {
        if (property.GetCustomAttribute<RangeAttribute>() is { } range && !range.IsValid(value))
        {
            throw Problem(key, $"is {value}, but must be between {range.Minimum} and {range.Maximum}");
        }

        if (property.GetCustomAttribute<FilePathAttribute>() is not { } file
            || (file.OrConnectionString && ConnectionString.Is(value as string)))
        {
            return value;
        }

        return value is string { Length: > 0 } path && !path.Contains('\0')
            ? Path.GetFullPath(path, folder)
            : throw Problem(key, "is not a path; give one, or remove the key");
    }
}
