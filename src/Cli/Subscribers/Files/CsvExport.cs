using System.Text.Json;
using CsvHelper;
using SuperChargerMap.Hlr.Admin;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>Writes subscribers as a CSV file that imports to the same subscribers.</summary>
internal sealed class CsvExport : IDisposable
{
    private readonly CsvWriter csv;
    private readonly Dictionary<string, int> places;
    private readonly string[] defaults;

    public CsvExport(Stream output, bool withKeys)
    {
        // A cell that a spreadsheet would run as a formula gets an apostrophe, which an import drops.
        var dialect = new CsvWriterOptions { NewLine = "\n", Injection = CsvInjection.Escape };
        csv = CsvWriter.Create(output, dialect, leaveOpen: true);
        var fields = SubscriberDocument.SettableFields
            .Where(field => withKeys || !SubscriberDocument.CardFieldTypes.ContainsKey(field))
            .ToArray();
        places = fields.Index().ToDictionary(field => field.Item, field => field.Index);

        // An empty cell also means the default, and serves where that would be a long object.
        var usual = JsonSerializer.SerializeToElement(Subscription.Default, AdminJson.Options);
        defaults = Array.ConvertAll(
            fields,
            field => usual.TryGetProperty(field, out var value) && value.ValueKind != JsonValueKind.Object
                ? FieldValues.Format(field, value)
                : "");
        csv.WriteRecord(fields);
    }

    /// <param name="subscriber">A line of the admin API's export.</param>
    public void Write(JsonElement subscriber)
    {
        string[] cells = [.. defaults];
        foreach (var member in subscriber.EnumerateObject())
        {
            var field = member.Name;
            var place = places.TryGetValue(field, out var known)
                ? known
                : throw new CommandException($"the HLR has a field {field} that this scmap lacks; use the HLR's own");
            cells[place] = FieldValues.Format(field, member.Value);
        }

        csv.WriteRecord(cells);
    }

    public void Dispose() => csv.Dispose();
}
