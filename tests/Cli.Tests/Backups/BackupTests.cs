using System.Net;
using SuperChargerMap.Cli.Tests.Subscribers;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Backups;

/// <summary><c>scmap backup</c> and <c>scmap restore</c>, between real HLRs.</summary>
public sealed class BackupTests : IDisposable
{
    private const string Saved = "001010000000001";
    private const string Later = "001010000000002";
    private const string Key = "000102030405060708090a0b0c0d0e0f";

    private readonly TemporaryFolder folder = new();
    private RunningHlr source = null!;

    private string Backup => folder["backup.db"];

    [OneTimeSetUp]
    public async Task BackUpAsync()
    {
        source = new RunningHlr();
        await source.SendAsync($"PUT {Saved}", $"{{'msisdn': '99970001', 'k': '{Key}', 'opc': '{Key}'}}");
        var result =
            await Scmap.RunAsync("backup", "--admin", source.Url, "--token", RunningHlr.Token, "--out", Backup);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        await source.SendAsync($"PUT {Later}", "{}");
    }

    public void Dispose()
    {
        source.Dispose();
        folder.Dispose();
    }

    [Test]
    public async Task A_restored_HLR_has_the_subscribers_of_the_backup_and_the_damaged_store_is_kept()
    {
        using var home = new TemporaryFolder();
        Directory.CreateDirectory(home["data"]);
        await File.WriteAllTextAsync(home["data/hlr.db"], "what is left of a store");
        var config = home.Write("hlr.yaml", "{ number: \"9990001\", point_code: 1, data: data }");

        var result = await Scmap.RunAsync("restore", Backup, "--config", config);

        Assert.That(result.Output, Does.StartWith("Restored 1 subscriber"), result.Error);
        Assert.That(await File.ReadAllTextAsync(home["data/hlr.db.replaced-1"]), Is.EqualTo("what is left of a store"));
        await AssertRestoredAsync(home["data"]);
    }

    [Test]
    public async Task A_backup_that_is_copied_over_a_crashed_store_is_recognised()
    {
        using var data = new TemporaryFolder();
        File.Copy(Path.Combine(source.Data, "hlr.db-wal"), data["hlr.db-wal"]);
        File.Copy(Backup, data["hlr.db"]);

        await AssertRestoredAsync(data.Path);
    }

    [Test]
    public async Task A_running_HLR_a_cut_backup_and_another_file_are_refused()
    {
        await File.WriteAllBytesAsync(folder["cut.db"], (await File.ReadAllBytesAsync(Backup))[..5000]);

        (string File, string Cause)[] cases =
            [(Backup, "is running"), (folder["cut.db"], "cut.db is damaged"), (source.Config, "not a backup")];
        foreach (var (file, cause) in cases)
        {
            var result = await Scmap.RunAsync("restore", file, "--config", source.Config);
            Assert.That(
                (result.ExitCode, result.Error.Contains(cause, StringComparison.Ordinal)),
                Is.EqualTo((1, true)),
                result.Error);
        }

        Assert.That(
            Directory.GetFileSystemEntries(source.Data).Select(Path.GetFileName),
            Is.EquivalentTo(new[] { "hlr.db", "hlr.db-wal" }));
        Assert.That((await source.SendAsync($"GET {Later}")).Status, Is.EqualTo(HttpStatusCode.OK));
    }

    [Test]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void Only_its_owner_can_read_a_backup() =>
        Assert.That(File.GetUnixFileMode(Backup), Is.EqualTo(UnixFileMode.UserRead | UnixFileMode.UserWrite));

    [Test]
    public async Task A_reset_on_demand_names_its_nodes()
    {
        var (named, bad) =
            (await source.SendAsync("POST ../reset?vlr=9990021"), await source.SendAsync("POST ../reset?vlr=x"));

        Assert.That((named.Status, $"{named.Json["vlrs"]![0]}"), Is.EqualTo((HttpStatusCode.Accepted, "9990021")));
        Assert.That(bad.Status, Is.EqualTo(HttpStatusCode.BadRequest));
    }

    private static async Task AssertRestoredAsync(string data)
    {
        using var hlr = new RunningHlr(data);
        var saved = await hlr.SendAsync($"GET {Saved}");

        Assert.That((long)saved.Json["authentication"]!["sqn"]!, Is.GreaterThanOrEqualTo(1L << 21));
        Assert.That((await hlr.SendAsync($"GET {Later}")).Status, Is.EqualTo(HttpStatusCode.NotFound));
    }
}
