using System.Collections;
using SuperChargerMap.Hlr;
using SuperChargerMap.Hlr.Postgres;
using SuperChargerMap.Node;

namespace SuperChargerMap.Nodes.Tests.Storage;

public class ConnectionSettingsTests
{
    [TestCase("postgresql://hlr:p%40ss%3B%20w@db.example:5433/core", "db.example:5433/core", "p@ss; w")]
    [TestCase("postgres://hlr@[::1]:5433/core?password=a=b&sslmode=verify-full", "[::1]:5433/core", "a=b")]
    [TestCase("postgresql://hlr@one:1,two:2/core", "one:1,two:2/core", null)]
    [TestCase("postgresql:///core?host=/run/postgresql&user=hlr", "/run/postgresql:5432/core", null)]
    [TestCase("Host=db;Port=5433;Database=core;Username=hlr;Password='p;w''d'", "db:5433/core", "p;w'd")]
    [TestCase("Server = db; User Id = hlr; Password = a b; SSL Mode=Require;", "db:5432/hlr", "a b")]
    [TestCase("host=db port=5433 dbname=core user=hlr password='p; w\\'d'", "db:5433/core", "p; w'd")]
    [TestCase("host=db dbname=core user=hlr password=a;b", "db:5432/core", "a;b")]
    public void Each_usual_form_is_read(string text, string name, string? password)
    {
        var settings = ConnectionSettings.Parse(Read<HlrOptions>(text).Data!);

        Assert.That(
            (ConnectionSettings.NameOf(settings), settings.Username, settings.Password),
            Is.EqualTo(($"PostgreSQL {name}", "hlr", password)));
    }

    [TestCase("postgresql://hlr:hunter2@x@db/core", "is no URL")]
    [TestCase("postgresql://hlr:hunter2/x@db/core", "is no URL")]
    [TestCase("postgresql://hlr:hunter2@db:99999/core", "port")]
    [TestCase("Database=core;Password=hunter2", "names no host")]
    [TestCase("Host=db;Password=a;hunter2=b", "unknown key")]
    [TestCase("Host=db;Port=hunter2", "wrong value for \"Port\"")]
    [TestCase("host=db password=a hunter2", "is malformed")]
    [TestCase("host=db user=hlr password=hunter2;", "is malformed")]
    [TestCase("Host=db,Username=hlr,Password=hunter2", "is malformed")]
    [TestCase("Host=db;Database=core Password=hunter2", "is malformed")]
    [TestCase("jdbc:postgresql://db/core?user=hlr&password=hunter2", "is no URL")]
    public void A_wrong_one_is_refused_at_its_line_without_being_quoted(string text, string cause)
    {
        var refusal = Assert.Throws<StartupException>(() => Read<HlrOptions>(text));

        Assert.That(refusal.Message, Does.StartWith("SCMAP_DATA: data ").And.Contain(cause).And.Not.Contain("hunter2"));
    }

    [TestCase("postgres-data")]
    [TestCase("hosts/a=b")]
    public void Anything_else_is_a_folder(string text) =>
        Assert.That(Read<HlrOptions>(text).Data, Is.EqualTo(Path.GetFullPath(text)));

    [Test]
    public void Only_an_HLR_takes_a_database() => Assert.That(
        Assert.Throws<StartupException>(() => Read<NodeOptions>("Host=db"))?.Message, Does.Contain("only an HLR"));

    private static T Read<T>(string data)
        where T : NodeOptions => ConfigurationFile.Parse<T>(
        "{ number: \"9990001\", point_code: 1 }", "hlr.yaml", new Hashtable { ["SCMAP_DATA"] = data });
}
