using System.Buffers;
using System.Globalization;
using System.Text.Json;
using SuperChargerMap.Cli.Subscribers.Files;
using SuperChargerMap.Hlr.Admin;

namespace SuperChargerMap.Cli.Subscribers;

/// <summary>
/// Imports a file in two passes, so that one bad row leaves the HLR as it was: the HLR first checks every batch without
/// storing it, and then gets them all again. In between they wait on disk, not in memory.
/// </summary>
internal sealed class SubscriberImport(AdminClient hlr, SubscriberFile file) : IDisposable
{
    private const string Route = "v1/subscribers/import";
    private const int FullBatchBytes = BatchImport.MaxBytes / 4;

    /// <summary>The HLR reads one batch while it stores another.</summary>
    private const int BatchesInFlight = 2;

    private readonly FileStream spool = OpenSpool();
    private readonly List<int> batchLengths = [];

    /// <summary>Reads the file and has the HLR check it. Returns what <see cref="StoreAsync"/> would do.</summary>
    /// <param name="progress">Told how much is done, from 0 to 1.</param>
    public Task<ImportCounts> CheckAsync(Action<double> progress, CancellationToken cancel) =>
        SumAsync(Batches().Select(batch =>
        {
            spool.Write(batch.Body);
            batchLengths.Add(batch.Body.Length);
            progress(file.Progress);
            return CheckAsync(batch, cancel);
        }));

    public async Task<ImportCounts> StoreAsync(Action<double> progress, CancellationToken cancel)
    {
        spool.Position = 0;
        try
        {
            return await SumAsync(batchLengths.Select(length =>
            {
                var body = new byte[length];
                spool.ReadExactly(body);
                progress((double)spool.Position / spool.Length);
                return hlr.PostAsync<ImportCounts>(Route, body, cancel);
            }));
        }
        catch (Exception fault) when (fault is CommandException or AdminRefusal or OperationCanceledException)
        {
            var cause = fault is OperationCanceledException ? "interrupted" : fault.Message;
            throw new CommandException($"{cause}. Part of the file may be stored; import it again to finish", fault);
        }
    }

    public void Dispose() => spool.Dispose();

    /// <summary>The file holds keys, so it is the owner's alone and has no name to outlive the process.</summary>
    private static FileStream OpenSpool()
    {
        var path = Path.GetTempFileName();
        var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, bufferSize: 0);
        File.Delete(path);
        return stream;
    }

    private static async Task<ImportCounts> SumAsync(IEnumerable<Task<ImportCounts>> requests)
    {
        var sum = default(ImportCounts);
        var waiting = new Queue<Task<ImportCounts>>();
        foreach (var request in requests)
        {
            waiting.Enqueue(request);
            if (waiting.Count == BatchesInFlight)
            {
                sum += await waiting.Dequeue();
            }
        }

        return (await Task.WhenAll(waiting)).Aggregate(sum, (left, right) => left + right);
    }

    private async Task<ImportCounts> CheckAsync(Batch batch, CancellationToken cancel)
    {
        try
        {
            return await hlr.PostAsync<ImportCounts>($"{Route}?dry_run=true", batch.Body, cancel);
        }
        catch (AdminRefusal refusal) when (refusal.Field?.Split(']', 2) is [['[', .. var index], var field])
        {
            var line = batch.Lines[int.Parse(index, CultureInfo.InvariantCulture)];
            throw file.Refusal(line, field.TrimStart('.'), refusal.Message);
        }
    }

    /// <summary>There is always one, so that even an empty file shows whether the HLR can be reached.</summary>
    private IEnumerable<Batch> Batches()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        var lines = new List<long>();
        json.WriteStartArray();
        foreach (var row in file.Read())
        {
            if (lines.Count == BatchImport.MaxSubscribers || buffer.WrittenCount >= FullBatchBytes)
            {
                yield return Close();
            }

            row.Document.WriteTo(json);
            lines.Add(row.Line);
        }

        yield return Close();

        Batch Close()
        {
            json.WriteEndArray();
            json.Flush();
            var batch = new Batch(buffer.WrittenSpan.ToArray(), [.. lines]);
            buffer.ResetWrittenCount();
            lines.Clear();
            json.Reset();
            json.WriteStartArray();
            return batch;
        }
    }

    private sealed record Batch(byte[] Body, long[] Lines);
}
