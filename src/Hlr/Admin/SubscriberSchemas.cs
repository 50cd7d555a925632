using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>Describes the subscriber routes in OpenAPI, which cannot infer a document of several types.</summary>
internal static class SubscriberSchemas
{
    public static RouteHandlerBuilder TakesSubscriber(this RouteHandlerBuilder route) => route.Takes(one => one);

    public static RouteHandlerBuilder TakesSubscribers(this RouteHandlerBuilder route) => route.Takes(
        one => new OpenApiSchema { Type = JsonSchemaType.Array, Items = one, MaxItems = BatchImport.MaxSubscribers });

    public static RouteHandlerBuilder GivesSubscriber(this RouteHandlerBuilder route, params int[] statuses) =>
        route.AddOpenApiOperationTransformer(async (operation, context, cancel) =>
        {
            var content = Json(await DocumentAsync(context, typeof(SubscriberStatus), cancel));
            operation.Responses = [];
            foreach (var status in statuses.DefaultIfEmpty(200))
            {
                operation.Responses[$"{status}"] =
                    new OpenApiResponse { Description = "The subscriber as it is stored", Content = content };
            }
        });

    public static RouteHandlerBuilder WithQuery(this RouteHandlerBuilder route, params string[] names) =>
        route.AddOpenApiOperationTransformer((operation, _, _) =>
        {
            operation.Parameters =
            [
                .. names.Select(name => new OpenApiParameter
                {
                    Name = name,
                    In = ParameterLocation.Query,
                    Schema = new OpenApiSchema { Type = JsonSchemaType.String },
                }),
            ];
            return Task.CompletedTask;
        });

    private static RouteHandlerBuilder Takes(this RouteHandlerBuilder route, Func<OpenApiSchema, OpenApiSchema> body) =>
        route.AddOpenApiOperationTransformer(async (operation, context, cancel) =>
        {
            var one = await DocumentAsync(context, typeof(CardFields), cancel);
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = Json(body(one)) };
        });

    private static async Task<OpenApiSchema> DocumentAsync(
        OpenApiOperationTransformerContext context, Type beside, CancellationToken cancel)
    {
        var fields = new Dictionary<string, IOpenApiSchema>
        {
            ["imsi"] = new OpenApiSchema { Type = JsonSchemaType.String },
            ["msisdn"] = new OpenApiSchema { Type = JsonSchemaType.String | JsonSchemaType.Null },
        };
        foreach (var part in new[] { typeof(Subscription), beside })
        {
            foreach (var (name, schema) in (await context.GetOrCreateSchemaAsync(part, null, cancel)).Properties!)
            {
                fields[name] = schema;
            }
        }

        return new OpenApiSchema { Type = JsonSchemaType.Object, Properties = fields };
    }

    private static Dictionary<string, OpenApiMediaType> Json(OpenApiSchema schema) =>
        new() { ["application/json"] = new OpenApiMediaType { Schema = schema } };
}
