using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace SuperChargerMap.Node.Admin;

/// <summary>Writes an address and port as a configuration file has them.</summary>
internal sealed class EndPointJsonConverter : JsonConverter<IPEndPoint>
{
    public override IPEndPoint Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        IPEndPoint.TryParse(reader.GetString() ?? "", out var endPoint) ? endPoint : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, IPEndPoint value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
