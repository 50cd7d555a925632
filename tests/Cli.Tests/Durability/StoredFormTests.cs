using System.Net.Http.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Hlr.Restoration;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Durability;

public class StoredFormTests
{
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
        using var folder = StoredSample.Restore(sample, "hlr.db");
        await using var hlr = await Daemon.StartAsync(folder, "hlr", TestVlr.HlrConfiguration(FreePorts.Take()));

        await StoredSample.AssertOpensWholeAsync(hlr.Http, sample);
    }

    [TestCase("vlr-1", "vlr", "9990021", "areas: [001-01-1]")]
    [TestCase("sgsn-1", "sgsn", "9990031", "areas: [001-01-1-1]")]
    [TestCase("glr-1", "glr", "9990050", "im_msc_number: \"9990051\"")]
    public async Task A_stored_sample_of_visitors_opens_whole(string sample, string role, string number, string keys)
    {
        using var folder = StoredSample.Restore(sample, $"{role}.db");
        await using var node = await Daemon.StartAsync(folder, role, $$"""
            number: "{{number}}"
            point_code: 2
            data: data
            {{keys}}
            {{(role == "vlr" ? "" : $"gtp: {FreePorts.TakeForGtp(31)}")}}
            home_networks: [{ imsi: "00101", title: "99901" }]
            links: [{ name: core, transport: tcp, listen: "127.0.0.1:{{FreePorts.Take()}}", point_code: 1 }]
            routes: [{ prefix: "", link: core }]
            """);

        var listing = await node.Http.GetFromJsonAsync<JsonNode>("/v1/visitors");
        StoredSample.AssertHolds(listing!["visitors"], StoredSample.Expected(sample));
    }
}
