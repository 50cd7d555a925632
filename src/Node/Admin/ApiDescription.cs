using Microsoft.AspNetCore.OpenApi;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace SuperChargerMap.Node.Admin;

/// <summary>The OpenAPI document, with what the framework cannot see in routes that read their own input.</summary>
internal static class ApiDescription
{
    public static IServiceCollection AddApiDescription(this IServiceCollection services, string role) =>
        services.AddOpenApi(api =>
        {
            api.CreateSchemaReferenceId = type =>
                IsText(type.Type) ? null : OpenApiOptions.CreateDefaultSchemaReferenceId(type);
            api.AddSchemaTransformer((schema, context, _) =>
            {
                DescribeText(schema, context.JsonTypeInfo.Type);
                return Task.CompletedTask;
            });
            api.AddDocumentTransformer((document, _, _) =>
            {
                document.Info.Title = $"SuperChargerMap {role.ToUpperInvariant()}";
                foreach (var (path, item) in document.Paths)
                {
                    ((OpenApiPathItem)item).Parameters = [.. ParametersOf(path)];
                }

                return Task.CompletedTask;
            });
        });

    private static bool IsText(Type type) => ParsableJsonConverter.Handles(Nullable.GetUnderlyingType(type) ?? type);

    private static void DescribeText(OpenApiSchema schema, Type type)
    {
        if (IsText(type))
        {
            var mayBeNull = Nullable.GetUnderlyingType(type) is not null;
            schema.Type = mayBeNull ? JsonSchemaType.String | JsonSchemaType.Null : JsonSchemaType.String;
        }
        else if (type.GenericTypeArguments is [var item] && IsText(item))
        {
            schema.Items = new OpenApiSchema { Type = JsonSchemaType.String };
        }
    }

    private static IEnumerable<OpenApiParameter> ParametersOf(string path) => path
        .Split('/')
        .Where(segment => segment is ['{', .., '}'])
        .Select(segment => new OpenApiParameter
        {
            Name = segment[1..^1],
            In = ParameterLocation.Path,
            Required = true,
            Schema = new OpenApiSchema { Type = JsonSchemaType.String },
        });
}
