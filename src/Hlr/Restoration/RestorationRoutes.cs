using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Hlr.Restoration;

/// <summary>The nodes to which a reset is on its way.</summary>
internal sealed record ResetTargets(IReadOnlyList<string> Vlrs, IReadOnlyList<string> Sgsns);

/// <summary><c>GET /v1/backup</c> and <c>POST /v1/reset</c>.</summary>
internal sealed class RestorationRoutes(HlrRole hlr)
{
    public const string BackupType = "application/vnd.sqlite3";

    private int backingUp;

    public void Map(IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup("/v1").WithTags("Restoration");
        group.MapGet("/backup", BackUpAsync)
            .WithSummary("Gives a consistent copy of the store, keys included")
            .Produces(StatusCodes.Status200OK, contentType: BackupType);
        group.MapPost("/reset", ResetAsync)
            .WithSummary("Sends reset to the ?vlr= and ?sgsn= given, or else to every node that serves a subscriber")
            .Produces<ResetTargets>(StatusCodes.Status202Accepted);
    }

    private static ServingNode[] Named(HttpRequest request, string name, Domain domain) =>
        request.QueryValue(name, default(NodeNumber)) is var number && number != default
            ? [new ServingNode { Domain = domain, Number = number }]
            : [];

    private async Task<IResult> BackUpAsync()
    {
        if (Interlocked.Exchange(ref backingUp, 1) == 1)
        {
            throw new AdminException(
                StatusCodes.Status409Conflict, "a backup is being made; ask again when it is done");
        }

        try
        {
            return Results.File(await MakeBackupAsync(), BackupType, StoreFile.Name);
        }
        catch (Exception failure) when (failure is StoreException or StartupException or IOException)
        {
            throw new AdminException(
                StatusCodes.Status503ServiceUnavailable,
                $"no backup was made: {failure.Message}{(hlr.Trouble is null ? "; check the HLR's TMPDIR" : "")}");
        }
        finally
        {
            Volatile.Write(ref backingUp, 0);
        }
    }

    /// <summary>Only the owner can enter the folder, and the file has lost its name before it is sent.</summary>
    private async Task<Stream> MakeBackupAsync()
    {
        var folder = Directory.CreateTempSubdirectory("scmap-backup-");
        try
        {
            await using (var journal = StoreFile.Open(folder.FullName))
            {
                await hlr.Home.Context.Loop.InvokeAsync(() => hlr.BackUpAsync(journal));
            }

            var path = Path.Combine(folder.FullName, StoreFile.Name);
            StoreFile.Seal(path);
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Delete);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private async Task<IResult> ResetAsync(HttpRequest request)
    {
        ServingNode[] named = [.. Named(request, "vlr", Domain.Cs), .. Named(request, "sgsn", Domain.Ps)];
        IReadOnlyList<ServingNode> nodes;
        try
        {
            nodes = await hlr.Home.Context.Loop.InvokeAsync(() => hlr.Restoration.ResetAsync(named));
        }
        catch (StoreException failure)
        {
            throw new AdminException(StatusCodes.Status503ServiceUnavailable, $"no node was reset: {failure.Message}");
        }

        return Results.Json(
            new ResetTargets(NamesIn(Domain.Cs), NamesIn(Domain.Ps)),
            AdminJson.Options,
            statusCode: StatusCodes.Status202Accepted);

        string[] NamesIn(Domain domain) => [.. from node in nodes where node.Domain == domain select $"{node}"];
    }
}
