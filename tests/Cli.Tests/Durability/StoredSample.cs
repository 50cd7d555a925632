using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Durability;

/// <summary>
/// Each sample is a store as a release wrote it, with what the node showed at the time. A sample is never changed: a
/// new schema version or record format adds one.
/// </summary>
internal static class StoredSample
{
    private static readonly string Samples = Path.Combine(Checkout.Root, "tests/Cli.Tests/Durability/Samples");

    public static string Sql(string sample) => File.ReadAllText($"{Samples}/{sample}.sql");

    public static async Task AssertOpensWholeAsync(HttpClient hlr, string sample)
    {
        var lines = (await hlr.GetStringAsync("/v1/subscribers/export?keys=true")).Trim().Split('\n');
        var listing = await hlr.GetFromJsonAsync<JsonNode>("/v1/subscribers");

        AssertHolds(new JsonArray([.. lines.Select(line => JsonNode.Parse(line))]), Expected(sample)!["export"]);
        AssertHolds(listing!["subscribers"], Expected(sample)!["subscribers"]);
    }

    public static JsonNode? Expected(string sample) => JsonNode.Parse(File.ReadAllText($"{Samples}/{sample}.json"));

    public static TemporaryFolder Restore(string sample, string file)
    {
        var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder["data"]);
        using var connection = new SqliteConnection($"Data Source={folder["data"]}/{file};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(Sql(sample), connection);
        command.ExecuteNonQuery();
        return folder;
    }

    /// <summary>A later release may show more fields, but not other values.</summary>
    public static void AssertHolds(JsonNode? actual, JsonNode? expected)
    {
        switch (expected)
        {
            case JsonObject fields:
                fields.ToList().ForEach(field => AssertHolds(actual?[field.Key], field.Value));
                break;
            case JsonArray items:
                Assert.That(actual?.AsArray().Count, Is.EqualTo(items.Count), items.GetPath());
                items.Index().ToList().ForEach(each => AssertHolds(actual![each.Index], each.Item));
                break;
            default:
                Assert.That(actual?.ToJsonString(), Is.EqualTo(expected?.ToJsonString()), expected?.GetPath());
                break;
        }
    }
}
