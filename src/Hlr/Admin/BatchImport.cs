using System.Text.Json;
using Microsoft.AspNetCore.Http;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Hlr.Admin;

/// <summary>What an import did, or would do.</summary>
internal readonly record struct ImportCounts(int Created, int Changed, int Unchanged)
{
    public static ImportCounts operator +(ImportCounts left, ImportCounts right) =>
        new(left.Created + right.Created, left.Changed + right.Changed, left.Unchanged + right.Unchanged);
}

/// <summary>
/// Imports an array of subscribers. A batch is small enough to take one turn of the event loop, so signalling goes on
/// between the batches of a large file. A refusal names its field with the index, as in <c>[3].k</c>.
/// </summary>
internal sealed class BatchImport(EventLoop loop, Provisioning provisioning)
{
    public const int MaxSubscribers = 1000;
    public const int MaxBytes = 4 * 1024 * 1024;

    public async Task<IResult> RunAsync(HttpRequest request)
    {
        // A misspelt dry_run must not turn a trial into the real thing.
        if (request.Query.Any(parameter => parameter.Key != "dry_run" || parameter.Value == ""))
        {
            throw Problems.Bad("dry_run", "is the only parameter here, and is true or false");
        }

        var dryRun = request.QueryValue("dry_run", false);
        var changes = await ReadAsync(request);
        var counts = await loop.InvokeAsync(async () =>
        {
            var expected = await CheckAsync(changes);
            if (!dryRun)
            {
                await Task.WhenAll(changes.Select(StoreAsync));
            }

            return expected;
        });
        return Results.Json(counts, AdminJson.Options);
    }

    /// <summary>
    /// Parses in pooled buffers. A copy of each body would be a large object, and those set off full collections of a
    /// heap that holds every subscriber.
    /// </summary>
    private static async Task<List<SubscriberChange>> ReadAsync(HttpRequest request)
    {
        try
        {
            using var body = await JsonDocument.ParseAsync(request.Body, default, request.HttpContext.RequestAborted);
            return Read(body.RootElement);
        }
        catch (JsonException fault)
        {
            var place = $"line {fault.LineNumber + 1}, byte {fault.BytePositionInLine + 1}";
            throw new AdminException(StatusCodes.Status400BadRequest, $"the body is not valid JSON at {place}");
        }
    }

    private static List<SubscriberChange> Read(JsonElement body)
    {
        if (body.ValueKind != JsonValueKind.Array || body.GetArrayLength() > MaxSubscribers)
        {
            throw new AdminException(
                StatusCodes.Status400BadRequest, $"the body must be an array of at most {MaxSubscribers} subscribers");
        }

        var reader = new SubscriberChangeReader();
        var changes = new List<SubscriberChange>(body.GetArrayLength());
        var (imsis, msisdns) = (new HashSet<Imsi>(changes.Capacity), new HashSet<Msisdn>(changes.Capacity));
        try
        {
            foreach (var document in body.EnumerateArray())
            {
                var change = reader.Read(document);
                if (!imsis.Add(change.Imsi ?? throw Problems.Bad("imsi", "is missing")))
                {
                    throw Problems.Bad("imsi", $"{change.Imsi} is given twice; keep one");
                }

                if (change.Msisdn is { } msisdn && !msisdns.Add(msisdn))
                {
                    throw Problems.Bad("msisdn", $"{msisdn} is given twice; each subscriber needs its own");
                }

                changes.Add(change);
            }
        }
        catch (AdminException problem)
        {
            throw At(changes.Count, problem);
        }

        return changes;
    }

    private static AdminException At(int index, AdminException problem) =>
        new(problem.Status, problem.Message, problem.Field is null ? $"[{index}]" : $"[{index}].{problem.Field}");

    private async Task<ImportCounts> CheckAsync(List<SubscriberChange> changes)
    {
        var counts = default(ImportCounts);

        // All are asked for at once, so that a database answers them in one round trip.
        var checks = changes.ConvertAll(change => CheckAsync(change.Imsi!.Value, change));
        foreach (var (index, check) in checks.Index())
        {
            try
            {
                counts += await check;
            }
            catch (AdminException problem)
            {
                throw At(index, problem);
            }
        }

        return counts;
    }

    private async Task<ImportCounts> CheckAsync(Imsi imsi, SubscriberChange change)
    {
        var stored = await provisioning.FindAsync(imsi);
        var wanted = change.Merge(imsi, stored);
        if (wanted.Msisdn is { } msisdn && msisdn != stored?.Msisdn
            && await provisioning.FindAsync(msisdn) is { } owner)
        {
            throw Problems.MsisdnTaken(msisdn, owner.Imsi);
        }

        return stored is null ? new(1, 0, 0) : wanted == stored ? new(0, 0, 1) : new(0, 1, 0);
    }

    private Task StoreAsync(SubscriberChange change)
    {
        var imsi = change.Imsi!.Value;
        return provisioning.ChangeAsync(imsi, stored => change.Merge(imsi, stored)).AsTask();
    }
}
