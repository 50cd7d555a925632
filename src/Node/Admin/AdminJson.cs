using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using SuperChargerMap.Node.Admin;

namespace SuperChargerMap.Node;

/// <summary>The JSON of the admin API: snake_case members, kebab-case enums, and value types as strings.</summary>
public static class AdminJson
{
    public static JsonSerializerOptions Options { get; } = Configure(new(JsonSerializerOptions.Default));

    internal static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.PropertyNameCaseInsensitive = false;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectRequiredConstructorParameters = true;

        // Replies are never sniffed as HTML, so quotes and plus signs can stay readable.
        options.Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false));
        options.Converters.Add(new ParsableJsonConverter());
        options.Converters.Add(new EndPointJsonConverter());
        options.TypeInfoResolverChain.Insert(0, new ValueListContracts());
        return options;
    }
}
