using System.Net.Http.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Cli.Tests.Durability;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Backups;

/// <summary><c>scmap migrate</c>, and backups of an HLR on PostgreSQL.</summary>
public class PostgresTransferTests
{
    private PostgresServer server = null!;

    [OneTimeSetUp]
    public async Task StartServerAsync() => server = await PostgresServer.CreateAsync(FreePorts.Take());

    [OneTimeTearDown]
    public async Task StopServerAsync() => await server.DisposeAsync();

    [Test]
    public async Task A_store_is_moved_whole_and_only_into_an_empty_database()
    {
        using var folder = StoredSample.Restore("hlr-1", "hlr.db");
        using var second = StoredSample.Restore("hlr-1", "hlr.db");
        var yaml = TestVlr.HlrConfiguration(FreePorts.Take(), server.Url(await server.AddDatabaseAsync()));
        var config = folder.Write("front-end.yaml", yaml);

        var moved = await Scmap.RunAsync("migrate", folder["data"], "--config", config);
        var refused = await Scmap.RunAsync("migrate", second["data"], "--config", config);

        Assert.That(moved.Output, Does.StartWith("Moved ").And.Contain("hlr.db.replaced-1"), moved.Error);
        Assert.That(refused.ExitCode, Is.EqualTo(1));
        Assert.That(refused.Error, Does.Contain("nothing was moved").And.Contain("has subscribers already"));
        Assert.That(folder["data/hlr.db"], Does.Not.Exist);
        Assert.That(second["data/hlr.db"], Does.Exist);
        await using var hlr = await Daemon.StartAsync(folder, "hlr", yaml);
        await StoredSample.AssertOpensWholeAsync(hlr.Http, "hlr-1");
    }

    [Test]
    public async Task The_stored_sample_of_each_schema_version_opens_whole()
    {
        using var folder = new TemporaryFolder();
        var database = await server.AddDatabaseAsync();
        await server.QueryAsync(database, StoredSample.Sql("hlr-postgres-1"));

        await using var hlr =
            await Daemon.StartAsync(folder, "hlr", TestVlr.HlrConfiguration(FreePorts.Take(), server.Url(database)));

        await StoredSample.AssertOpensWholeAsync(hlr.Http, "hlr-1");
    }

    [Test]
    public async Task A_backup_is_restored_only_with_every_front_end_stopped_and_advances_the_SQN()
    {
        using var folder = new TemporaryFolder();
        var database = await server.AddDatabaseAsync();
        var yaml = TestVlr.HlrConfiguration(FreePorts.Take(), server.Url(database));
        string[] restore = ["restore", folder["backup.db"], "--config", folder["hlr.yaml"]];
        await using (var running = await Daemon.StartAsync(folder, "hlr", yaml))
        {
            await new Customer(1).CreateAsync(running.Http);
            await File.WriteAllBytesAsync(folder["backup.db"], await running.Http.GetByteArrayAsync("/v1/backup"));
            await new Customer(2).CreateAsync(running.Http);

            Assert.That((await Scmap.RunAsync(restore)).Error, Does.Contain("stop every front end"));
        }

        var result = await Scmap.RunAsync(restore);

        Assert.That(result.Output, Does.StartWith("Restored 1 subscriber into PostgreSQL 127.0.0.1"), result.Error);
        Assert.That(
            await server.QueryAsync(database, "SELECT count(*) FROM scmap_subscribers_replaced_1"), Is.EqualTo("2"));
        Assert.That(
            await server.QueryAsync(database, "SELECT pending FROM scmap_subscribers"),
            Is.EqualTo("f"),
            "A front end that was only cut off must find nothing left to repair.");
        await using var hlr = await Daemon.StartAsync(folder, "hlr", yaml);
        var page = (await hlr.Http.GetFromJsonAsync<JsonNode>("/v1/subscribers"))!;
        Assert.That((int)page["total"]!, Is.EqualTo(1));
        Assert.That((long)page["subscribers"]![0]!["authentication"]!["sqn"]!, Is.AtLeast(65_536 << 5));
    }

    [Test]
    public async Task An_HLR_whose_database_is_not_there_says_so_in_one_line()
    {
        using var folder = new TemporaryFolder();
        var config = folder.Write("hlr.yaml", TestVlr.HlrConfiguration(FreePorts.Take(), server.Url("absent")));

        var result = await Scmap.RunAsync("hlr", "--config", config);

        var line = $"cannot open PostgreSQL 127.0.0.1:{server.Port}/absent: database \"absent\" does not exist\n";
        Assert.That((result.ExitCode, result.Error), Is.EqualTo((1, line)));
    }
}
