using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>The routes under <c>/v1/subscribers</c>, and the handlers of those that concern one subscriber.</summary>
internal sealed class SubscriberRoutes(EventLoop loop, Provisioning provisioning)
{
    public static void Map(IEndpointRouteBuilder routes, EventLoop loop, Provisioning provisioning)
    {
        var one = new SubscriberRoutes(loop, provisioning);
        var listing = new SubscriberListing(loop, provisioning);
        var import = new BatchImport(loop, provisioning);
        var group = routes.MapGroup("/v1/subscribers").WithTags("Subscribers").AddEndpointFilter(ExplainAsync);

        group.MapGet("/{imsi}", one.GetAsync).WithSummary("Shows a subscriber, without its keys").GivesSubscriber();
        group.MapPut("/{imsi}", one.PutAsync)
            .WithSummary("Creates or replaces a subscriber; keys that are left out stay as they are")
            .TakesSubscriber().GivesSubscriber(StatusCodes.Status200OK, StatusCodes.Status201Created);
        group.MapPatch("/{imsi}", one.PatchAsync)
            .WithSummary("Changes some fields of a subscriber, as a merge patch (RFC 7396)")
            .TakesSubscriber().GivesSubscriber();
        group.MapDelete("/{imsi}", one.DeleteAsync)
            .WithSummary("Deletes a subscriber").Produces(StatusCodes.Status204NoContent);
        group.MapGet("", listing.PageAsync)
            .WithSummary("Lists subscribers in IMSI order").WithQuery("imsi_prefix", "msisdn", "after", "limit")
            .Produces<SubscriberPage>();
        group.MapGet("/export", listing.ExportAsync)
            .WithSummary("Streams every subscriber, one JSON object a line").WithQuery("keys", "imsi_prefix");
        group.MapPost("/import", import.RunAsync)
            .WithSummary("Creates or patches a batch of subscribers, or none if one is refused")
            .WithQuery("dry_run").TakesSubscribers().Produces<ImportCounts>().AllowBodyOf(BatchImport.MaxBytes);
    }

    private static async ValueTask<object?> ExplainAsync(
        EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        try
        {
            return await next(call);
        }
        catch (MsisdnTakenException taken)
        {
            throw Problems.MsisdnTaken(taken.Msisdn, taken.Owner);
        }
        catch (StoreException failure)
        {
            var outcome = HttpMethods.IsGet(call.HttpContext.Request.Method) ? "the store has failed"
                : failure.IsInDoubt ? "the change may or may not have been stored, so send it again"
                : "the change was not stored";
            throw new AdminException(StatusCodes.Status503ServiceUnavailable, $"{outcome}: {failure.Message}");
        }
    }

    private static IResult Show(HttpRequest request, Subscriber subscriber, int status = StatusCodes.Status200OK)
    {
        request.HttpContext.Response.Headers.ETag = Preconditions.TagOf(subscriber);
        return status == StatusCodes.Status304NotModified
            ? Results.StatusCode(status)
            : Results.Json(SubscriberDocument.Show(subscriber), AdminJson.Options, statusCode: status);
    }

    private static async Task<SubscriberChange> ReadChangeAsync(HttpRequest request, Imsi imsi)
    {
        var change = new SubscriberChangeReader().Read(await request.ReadJsonAsync<JsonElement>());
        return change.Imsi is null || change.Imsi == imsi
            ? change
            : throw Problems.Bad("imsi", $"is {change.Imsi} in the body but {imsi} in the path; leave it out");
    }

    private async Task<IResult> GetAsync(HttpRequest request)
    {
        var imsi = request.RouteValue<Imsi>("imsi");
        var subscriber = await loop.InvokeAsync(() => provisioning.FindAsync(imsi).AsTask())
            ?? throw Problems.Unknown(imsi);
        var unchanged = Preconditions.Of(request).AlreadyHas(subscriber);
        return Show(request, subscriber, unchanged ? StatusCodes.Status304NotModified : StatusCodes.Status200OK);
    }

    private async Task<IResult> PutAsync(HttpRequest request)
    {
        var imsi = request.RouteValue<Imsi>("imsi");
        var change = await ReadChangeAsync(request, imsi);
        var (before, after) = await ChangeAsync(request, imsi, stored => change.Replace(imsi, stored));
        return Show(request, after!, before is null ? StatusCodes.Status201Created : StatusCodes.Status200OK);
    }

    private async Task<IResult> PatchAsync(HttpRequest request)
    {
        var imsi = request.RouteValue<Imsi>("imsi");
        var change = await ReadChangeAsync(request, imsi);
        var (_, after) = await ChangeAsync(
            request, imsi, stored => change.Merge(imsi, stored ?? throw Problems.Unknown(imsi)));
        return Show(request, after!);
    }

    private async Task<IResult> DeleteAsync(HttpRequest request)
    {
        var imsi = request.RouteValue<Imsi>("imsi");
        await ChangeAsync(request, imsi, stored => stored is null ? throw Problems.Unknown(imsi) : null);
        return Results.NoContent();
    }

    /// <summary>The conditions are checked in the same step as the change, so no other writer comes between.</summary>
    private Task<Revision<Subscriber>> ChangeAsync(
        HttpRequest request, Imsi imsi, Func<Subscriber?, Subscriber?> change)
    {
        var conditions = Preconditions.Of(request);
        return loop.InvokeAsync(() => provisioning.ChangeAsync(imsi, stored =>
        {
            conditions.Check(imsi, stored);
            return change(stored);
        }).AsTask());
    }
}
