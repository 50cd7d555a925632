using System.Text;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sctp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Configuration;

public sealed class ConfigurationFileTests
{
    private const string Identity = "number: 9990001\npoint_code: 1\n";
    private const string Core =
        "links:\n  - { name: core, transport: tcp, listen: '127.0.0.1:2905', point_code: 2 }\n";

    private TemporaryFolder folder;

    [SetUp]
    public void MakeFolder() => folder = new TemporaryFolder();

    [TearDown]
    public void RemoveFolder() => folder.Dispose();

    [Test]
    public void A_file_gives_typed_options()
    {
        var options = Read("""
            number: "9990001"     # a comment
            point_code: 0.0.1
            data: hlr-data
            admin: localhost:8080
            super_charger: False
            drain_timeout: 1.5s
            capture:
            links:
              - { name: core, transport: sctp-udp, connect: "127.0.0.1:2905", point_code: &stp 2 }
            routes:
              - { prefix: "", link: core, point_code: *stp }
            """);

        using var all = Assert.EnterMultipleScope();
        Assert.That(options.Number.ToString(), Is.EqualTo("9990001"));
        Assert.That(options.PointCode, Is.EqualTo(new PointCode(1)));
        Assert.That(options.Data, Is.EqualTo(folder["hlr-data"]));
        Assert.That(options.Admin?.ToString(), Is.EqualTo("127.0.0.1:8080"));
        Assert.That(options.SuperCharger, Is.False);
        Assert.That(options.DrainTimeout, Is.EqualTo(TimeSpan.FromMilliseconds(1500)));
        Assert.That(options.Capture, Is.Null);
        Assert.That(options.Links.Single().Transport, Is.EqualTo(TransportKind.SctpUdp));
        Assert.That(options.Routes.Single().Prefix, Is.Empty);
        Assert.That(options.Routes.Single().PointCode, Is.EqualTo(new PointCode(2)));
    }

    [Test]
    public void Unquoted_numbers_keep_their_leading_zeros_and_are_never_octal()
    {
        var options = Read(
            $"number: 0099901\npoint_code: 1\ncapacity: 010\n{Core}routes: [{{ prefix: 00101, link: core }}]");

        Assert.That((options.Number.ToString(), options.Routes[0].Prefix), Is.EqualTo(("0099901", "00101")));
        Assert.That(options.Capacity, Is.EqualTo(10));
    }

    [Test]
    public void A_file_from_a_Windows_editor_is_read()
    {
        File.WriteAllText(folder["hlr.yaml"], $"{Identity}data: Zürich\n".Replace("\n", "\r\n"), Encoding.Unicode);

        Assert.That(ConfigurationFile.Read<RoleOptions>(folder["hlr.yaml"]).Data, Is.EqualTo(folder["Zürich"]));
    }

    [TestCase(
        Core + "routes:\n  - { prefix: '', link: stp }",
        ":6: routes[0] names link \"stp\", but the links are: core")]
    [TestCase("supercharger: true", ":3: unknown key \"supercharger\"; did you mean \"super_charger\"?")]
    [TestCase("Admin: 127.0.0.1:1", ":3: unknown key \"Admin\"; did you mean \"admin\"?")]
    [TestCase("links:\n  - name: a\n    lisen: x", ":5: unknown key \"lisen\" in links[0]; did you mean \"listen\"?")]
    [TestCase("routes: [{ zzzzzzzz: 1 }]", ":3: unknown key \"zzzzzzzz\" in routes[0]; choose from: prefix, link,")]
    [TestCase("routes: [{ link:core }]", ":3: unknown key \"link:...\" in routes[0]; put a space after the colon")]
    [TestCase("\nnumber: 2", ":4: number is given twice, first at hlr.yaml:1; remove one")]
    [TestCase("routes:\n  - link: core", ":4: routes[0] lacks the key \"prefix\"; add it")]
    [TestCase("routes:\n  - prefix:", ":4: routes[0].prefix has no value")]
    [TestCase("links: core", ":3: links must be a list")]
    [TestCase("links: [core]", ":3: links[0] must hold \"key: value\" pairs, with the keys: name,")]
    [TestCase("data: [a]", ":3: data must be a single value")]
    [TestCase("data: ''", ":3: data is not a path")]
    [TestCase("data: “a”", ":3: data is in typographic quotes")]
    [TestCase("super_charger: maybe", ":3: super_charger is wrong: \"maybe\" is neither true nor false")]
    [TestCase("log_level: loud", ":3: log_level is wrong: \"loud\" is not one of: debug, info, warning, error")]
    [TestCase("drain_timeout: 5", ":3: drain_timeout is wrong: \"5\" is not a time")]
    [TestCase("drain_timeout: 1h", ":3: drain_timeout is longer than a stop may take")]
    [TestCase("map:\n  max_version: 5", ":4: map.max_version is no MAP version")]
    [TestCase("map: { short_timer: 0s }", ":3: map.short_timer is not above zero")]
    [TestCase("sccp: { max_message_size: 9 }", ":3: sccp.max_message_size must be between")]
    [TestCase("capacity: 1,000", ":3: capacity is wrong: \"1,000\" is not a number")]
    [TestCase("capacity: 1.5", ":3: capacity is wrong: \"1.5\" is not a whole number")]
    [TestCase("capacity: 9999999999", ":3: capacity is wrong: \"9999999999\" is not between")]
    [TestCase("capacity: 0", ":3: capacity is 0, but must be between 1 and 100")]
    [TestCase("admin: 8080", ":3: admin is wrong: \"8080\" is not an IP address and a port")]
    [TestCase("admin: 127.0.0.1", ":3: admin is wrong: \"127.0.0.1\" is not an IP address and a port")]
    [TestCase("admin: 0.0.0.0:8080", ":3: admin is 0.0.0.0:8080, which other machines can reach; set admin_token")]
    [TestCase("admin_token: short", ":3: admin_token must be 16 or more")]
    [TestCase("admin_key: key.pem", ":3: admin_key has no certificate")]
    [TestCase("links:\n\t- name: a", ":4: this is not valid YAML")]
    [TestCase("links: [{ name: a\nroutes: []", ":3: this is not valid YAML")]
    [TestCase("data: *nowhere", ":3: this alias names no anchor")]
    [TestCase("[a]: b", ":3: a key is expected here")]
    [TestCase("---\nnumber: 2", ":3: a second YAML document begins here")]
    public void A_mistake_is_named_with_its_line(string lines, string expected) =>
        Assert.That(Refusal(() => Read(Identity + lines)), Does.StartWith($"hlr.yaml{expected}"));

    [TestCase("", "hlr.yaml: the file lacks the key \"number\"")]
    [TestCase("number: 1", "hlr.yaml: the file lacks the key \"point_code\"")]
    [TestCase("number: 99x", "hlr.yaml:1: number is wrong: \"99x\" is not a node number")]
    [TestCase("imsi,k\n1,2", "hlr.yaml:1: the file must hold \"key: value\" pairs")]
    [TestCase("SQLite format 3\0", "hlr.yaml: this is not text")]
    public void A_file_that_is_no_configuration_is_refused(string text, string expected) =>
        Assert.That(Refusal(() => Read(text)), Does.StartWith(expected));

    [Test]
    public void Endless_nesting_is_refused() =>
        Assert.That(Refusal(() => Read($"links: {new string('[', 5000)}")), Does.Contain("nested more than 32"));

    [Test]
    public void A_missing_file_and_a_folder_are_told_apart()
    {
        Assert.That(Refusal(() => ConfigurationFile.Read<RoleOptions>(folder["x"])), Does.Contain("no such file"));
        Assert.That(Refusal(() => ConfigurationFile.Read<RoleOptions>(folder.Path)), Does.Contain("is a folder"));
    }

    [Test]
    public void Any_address_is_allowed_with_a_token() => Assert.That(
        Read($"{Identity}admin: '[::]:8080'\nadmin_token: 0123456789abcdef").Admin?.ToString(),
        Is.EqualTo("[::]:8080"));

    [Test]
    public void The_environment_overrides_and_completes_the_file()
    {
        var options = Read(
            $"number: 1\n{Core}",
            "SCMAP_NUMBER=002",
            "SCMAP_POINT_CODE=7",
            "SCMAP_LINKS__0__LISTEN=127.0.0.2:2906",
            "SCMAP_SCCP__MAX_REASSEMBLIES=9",
            "SCMAP_ROUTES=[{ prefix: 999, link: core }]");

        using var all = Assert.EnterMultipleScope();
        Assert.That((options.Number.ToString(), options.PointCode.Value), Is.EqualTo(("002", 7)));
        Assert.That(options.Links.Single().Listen?.ToString(), Is.EqualTo("127.0.0.2:2906"));
        Assert.That(options.Sccp.MaxReassemblies, Is.EqualTo(9));
        Assert.That(options.Routes.Single().Prefix, Is.EqualTo("999"));
    }

    [Test]
    public void A_variable_that_is_empty_or_names_no_key_is_ignored(
        [Values("SCMAP_FUZZ=9", "SCMAP_NUMBER__X=2", "SCMAP_LINKS__3__NAME=x", "SCMAP_NUMBER=", "NUMBER=2")]
        string variable) =>
        Assert.That(Read(Identity + Core, variable).Number.ToString(), Is.EqualTo("9990001"));

    [Test]
    public void A_wrong_variable_is_named() => Assert.That(
        Refusal(() => Read(Identity, "SCMAP_ADMIN=0.0.0.0:1")), Does.StartWith("SCMAP_ADMIN: admin is 0.0.0.0:1"));

    private RoleOptions Read(string text, params string[] variables) => ConfigurationFile.Read<RoleOptions>(
        folder.Write("hlr.yaml", text),
        variables.Select(variable => variable.Split('=')).ToDictionary(parts => parts[0], parts => parts[1]));

    private string Refusal(Action read) =>
        Assert.Throws<StartupException>(read)!.Message.Replace(folder.Path + "/", "");

    private sealed class RoleOptions : NodeOptions
    {
        [System.ComponentModel.DataAnnotations.Range(1, 100)]
        public int Capacity { get; init; } = 1;
    }
}
