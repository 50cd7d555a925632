using System.Collections;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Node.Decode;

internal static class AsnValues
{
    /// <summary>A decoded value and every value within it, in wire order.</summary>
    public static IEnumerable<object> Within(object? value) => value switch
    {
        null => [],
        AsnRecord record => record.PresentFields().SelectMany(field => Within(field.Value)).Prepend(value),
        PartialRecord record => record.Fields.SelectMany(field => Within(field.Value)).Prepend(value),
        IEnumerable list and not string => list.Cast<object>().SelectMany(Within).Prepend(value),
        _ => [value],
    };
}
