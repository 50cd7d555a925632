using System.Reflection;
using System.Text.Json;

namespace SuperChargerMap.Node.Configuration;

/// <summary>How the types of options appear in a file.</summary>
internal static class OptionKeys
{
    /// <summary>The properties that can be set, by their snake_case keys.</summary>
    public static Dictionary<string, PropertyInfo> Of(Type options) => options
        .GetProperties(BindingFlags.Public | BindingFlags.Instance)
        .Where(property => property.SetMethod is { IsPublic: true })
        .ToDictionary(property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));

    /// <summary>The type of the items if this is an array or a list interface, else null.</summary>
    public static Type? ItemTypeOf(Type type) => type switch
    {
        { IsArray: true } => type.GetElementType(),
        { GenericTypeArguments: [var item] } when type.IsAssignableFrom(item.MakeArrayType()) => item,
        _ => null,
    };
}
