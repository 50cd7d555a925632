using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Node.Admin;

/// <summary>
/// Lets the serializer read a <see cref="ValueList{T}"/>. With a contract, unlike a converter, it stays an array to the
/// checks of a body and to OpenAPI.
/// </summary>
internal sealed class ValueListContracts : IJsonTypeInfoResolver
{
    public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ValueList<>)
            ? (JsonTypeInfo?)typeof(ValueListContracts).GetMethod(nameof(Contract))!
                .MakeGenericMethod(type.GenericTypeArguments)
                .Invoke(null, [options])
            : null;

    public static JsonTypeInfo Contract<T>(JsonSerializerOptions options) =>
        JsonMetadataServices.CreateImmutableEnumerableInfo<ValueList<T>, T>(options, new(), ValueList.ToValueList);
}
