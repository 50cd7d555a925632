using System.Runtime.Versioning;
using Microsoft.Data.Sqlite;
using SuperChargerMap.Node;
using SuperChargerMap.Node.Storage;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Hosting;

[UnsupportedOSPlatform("windows")]
public sealed class SqliteStoreTests
{
    private const string First = "CREATE TABLE t (a); INSERT INTO t VALUES ('kept')";
    private const string Second = "ALTER TABLE t ADD b DEFAULT 'added'";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private TemporaryFolder folder;

    private string StorePath => folder["data/store.db"];

    [SetUp]
    public void MakeFolder() => folder = new TemporaryFolder();

    [TearDown]
    public void RemoveFolder() => folder.Dispose();

    [Test]
    public void A_new_store_is_durable_and_for_its_owner_only()
    {
        using var store = Open(First);

        Assert.That(Query(store, "PRAGMA journal_mode"), Is.EqualTo("wal"));
        Assert.That(Query(store, "PRAGMA synchronous"), Is.EqualTo(2));
        Assert.That(new[] { StorePath, StorePath + "-wal" }.Select(File.GetUnixFileMode), Is.All.EqualTo(OwnerOnly));
        Assert.That(File.GetUnixFileMode(folder["data"]), Is.EqualTo(OwnerOnly | UnixFileMode.UserExecute));
    }

    [Test]
    public void A_restored_copy_is_closed_to_others()
    {
        Open(First).Dispose();
        File.SetUnixFileMode(StorePath, OwnerOnly | UnixFileMode.OtherRead);

        Open(First).Dispose();

        Assert.That(File.GetUnixFileMode(StorePath), Is.EqualTo(OwnerOnly));
    }

    [Test]
    public void An_older_store_gets_only_the_migrations_that_it_lacks()
    {
        Open(First).Dispose();

        using var store = Open(First, Second);

        Assert.That(Query(store, "SELECT group_concat(a || ' ' || b) FROM t"), Is.EqualTo("kept added"));
        Assert.That(Query(store, "PRAGMA user_version"), Is.EqualTo(2));
    }

    [Test]
    public void A_migration_that_fails_changes_nothing()
    {
        Open(First).Dispose();

        Assert.Throws<StartupException>(() => Open(First, "DELETE FROM t; SELECT * FROM absent"));

        using var store = Open(First);
        Assert.That(Query(store, "SELECT a FROM t"), Is.EqualTo("kept"));
    }

    [Test]
    public void A_store_in_use_is_refused()
    {
        Open(First).Dispose();
        using var held = Open(First);

        AssertRefused("is in use by another process");
    }

    [Test]
    public void A_newer_store_is_refused()
    {
        Open(First, Second).Dispose();

        AssertRefusedAndUntouched("has schema version 2, but this program knows only up to 1");
    }

    [Test]
    public void A_store_of_another_kind_is_refused()
    {
        SqliteStore.Open(folder["data"], "store.db", applicationId: 8, [First]).Dispose();

        AssertRefusedAndUntouched("belongs to another program or kind of node");
    }

    [Test]
    public void A_damaged_store_is_refused([Values(0, 4096)] int offset)
    {
        Open(First).Dispose();
        var bytes = File.ReadAllBytes(StorePath);
        bytes.AsSpan(offset, 64).Fill(0xEE);
        File.WriteAllBytes(StorePath, bytes);

        AssertRefusedAndUntouched("is damaged");
    }

    [Test]
    public void A_folder_that_cannot_be_made_is_named()
    {
        folder.Write("data", "a file is in the way");

        AssertRefused("cannot be opened");
    }

    private static object? Query(SqliteConnection store, string sql)
    {
        using var command = new SqliteCommand(sql, store);
        return command.ExecuteScalar();
    }

    private SqliteConnection Open(params string[] migrations) =>
        SqliteStore.Open(folder["data"], "store.db", applicationId: 7, migrations);

    private void AssertRefused(string cause) => Assert.That(
        Assert.Throws<StartupException>(() => Open(First))!.Message, Does.StartWith($"the store {StorePath} {cause}"));

    private void AssertRefusedAndUntouched(string cause)
    {
        var before = File.ReadAllBytes(StorePath);
        AssertRefused(cause);
        Assert.That(File.ReadAllBytes(StorePath), Is.EqualTo(before));
    }
}
