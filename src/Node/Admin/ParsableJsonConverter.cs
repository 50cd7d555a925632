using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SuperChargerMap.Node.Admin;

/// <summary>Writes an IMSI, an age or any other of our parsable types as its text, and reads it back.</summary>
internal sealed class ParsableJsonConverter : JsonConverterFactory
{
    /// <summary>The framework's own types, and those that name a converter, already have a form in JSON.</summary>
    public static bool Handles(Type type) => TextValue.IsParsable(type)
        && type.Assembly != typeof(object).Assembly
        && !type.IsDefined(typeof(JsonConverterAttribute), inherit: false);

    public override bool CanConvert(Type typeToConvert) => Handles(typeToConvert);

    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        (JsonConverter)Activator.CreateInstance(typeof(Converter<>).MakeGenericType(typeToConvert))!;

    private sealed class Converter<T> : JsonConverter<T>
        where T : IParsable<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            T.Parse(reader.GetString() ?? throw new JsonException(), CultureInfo.InvariantCulture);

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.ToString());
    }
}
