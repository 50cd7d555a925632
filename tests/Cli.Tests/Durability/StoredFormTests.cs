using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Hlr.Restoration;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Durability;

/// <summary>
/// Each sample is a store as a release wrote it, with what the node showed at the time. A sample is never changed: a
/// new schema version or record format adds one.
/// </summary>
public class StoredFormTests
{
    private static readonly string Samples = Path.Combine(Checkout.Root, "tests/Cli.Tests/Durability/Samples");

    [Test]
    public async Task The_hlrs_store_syncs_its_log_at_every_commit_and_is_held_exclusively()
    {
        using var folder = new TemporaryFolder();
        await using var store = StoreFile.Open(folder.Path);
        await store.AppendAsync(1, new byte[1], keepFrom: 0);

        Assert.That(store.Durability(), Is.EqualTo("journal_mode=wal, synchronous=2, locking_mode=exclusive"));
    }

    [TestCase("hlr-1")]
    public async Task A_stored_sample_of_the_hlr_opens_whole(string sample)
    {
        using var folder = Restore(sample, "hlr.db");
        await using var hlr = await Daemon.StartAsync(folder, "hlr", TestVlr.HlrConfiguration(FreePorts.Take()));

        var lines = (await hlr.Http.GetStringAsync("/v1/subscribers/export?keys=true")).Trim().Split('\n');
        var listing = await hlr.Http.GetFromJsonAsync<JsonNode>("/v1/subscribers");

        AssertHolds(new JsonArray([.. lines.Select(line => JsonNode.Parse(line))]), Expected(sample)!["export"]);
        AssertHolds(listing!["subscribers"], Expected(sample)!["subscribers"]);
    }

    [TestCase("vlr-1")]
    public async Task A_stored_sample_of_the_vlr_opens_whole(string sample)
    {
        using var folder = Restore(sample, "vlr.db");
        await using var vlr = await Daemon.StartAsync(folder, "vlr", $$"""
            number: "9990021"
            point_code: 2
            data: data
            areas: ["001-01-1"]
            home_networks: [{ imsi: "00101", title: "99901" }]
            links: [{ name: core, transport: tcp, listen: "127.0.0.1:{{FreePorts.Take()}}", point_code: 1 }]
            routes: [{ prefix: "", link: core }]
            """);

        AssertHolds((await vlr.Http.GetFromJsonAsync<JsonNode>("/v1/visitors"))!["visitors"], Expected(sample));
    }

    private static JsonNode? Expected(string sample) => JsonNode.Parse(File.ReadAllText($"{Samples}/{sample}.json"));

    private static TemporaryFolder Restore(string sample, string file)
    {
        var folder = new TemporaryFolder();
        Directory.CreateDirectory(folder["data"]);
        using var connection = new SqliteConnection($"Data Source={folder["data"]}/{file};Pooling=false");
        connection.Open();
        using var command = new SqliteCommand(File.ReadAllText($"{Samples}/{sample}.sql"), connection);
        command.ExecuteNonQuery();
        return folder;
    }

    /// <summary>A later release may show more fields, but not other values.</summary>
    private static void AssertHolds(JsonNode? actual, JsonNode? expected)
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
