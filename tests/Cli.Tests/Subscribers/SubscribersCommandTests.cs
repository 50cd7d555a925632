using System.Net;
using System.Runtime.Versioning;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Subscribers.Files;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Subscribers;

public sealed class SubscribersCommandTests
{
    private const string K = "00112233445566778899aabbccddeeff";
    private const string Opc = "ffeeddccbbaa99887766554433221100";

    private RunningHlr hlr;

    [OneTimeSetUp]
    public void StartHlr() => hlr = new RunningHlr();

    [OneTimeTearDown]
    public void StopHlr() => hlr.Dispose();

    [Test]
    public async Task A_subscriber_is_added_changed_shown_listed_and_deleted()
    {
        const string imsi = "001010100000001";

        var added = await hlr.RunAsync("add", imsi, "msisdn=+999 5550101", $"k={K}", $"opc={Opc}");
        var again = await hlr.RunAsync("add", imsi);
        await hlr.RunAsync("set", imsi, "apns=internet,ims", "call_barring.baoc.provisioned=yes");
        var shown = JsonNode.Parse((await hlr.RunAsync("show", imsi)).Output)!;
        var listed = await hlr.RunAsync("list", "--msisdn", "9995550101");
        await hlr.RunAsync("delete", imsi);

        Assert.That((added.ExitCode, again.ExitCode), Is.EqualTo((0, 1)));
        Assert.That(again.Error, Does.Contain("already exists"));
        Assert.That($"{shown["apns"]![1]} {shown["call_barring"]!["baoc"]!["provisioned"]}", Is.EqualTo("ims true"));
        Assert.That(listed.Lines[1], Does.Match($"^{imsi} +9995550101 +milenage +- +-$"));
        Assert.That((await hlr.SendAsync($"GET {imsi}")).Status, Is.EqualTo(HttpStatusCode.NotFound));
    }

    [Test]
    public async Task A_second_import_changes_no_age_lowers_no_SQN_and_leaves_what_the_file_has_no_column_for()
    {
        const string imsi = "001010200000001";
        const string file = $"imsi,k,opc,sqn,pin1\n{imsi},{K},{Opc},0x20,1234";
        var first = await hlr.ImportAsync(file);
        var before = await hlr.SendAsync($"PATCH {imsi}", "{'msisdn': '9995550201', 'apns': ['ims'], 'sqn': 4096}");

        var second = await hlr.ImportAsync(file);

        Assert.That(first.Output, Is.EqualTo("Imported 1 subscriber: 1 new, 0 changed, 0 unchanged.\n"));
        Assert.That(first.Error, Is.EqualTo("Columns not stored: pin1.\n"));
        Assert.That(second.Output, Does.Contain("0 new, 0 changed, 1 unchanged"));
        Assert.That(await hlr.SendAsync($"GET {imsi}"), Is.EqualTo(before));
    }

    [TestCase("001010399999999,9995550300,", "line 2502, column 2 (msisdn): msisdn 9995550300 belongs to IMSI")]
    [TestCase("001010399999999,,not..an.apn", "line 2502, column 3 (apns): apns[0]")]
    [TestCase("001010300000001,,", "line 2502, column 1 (imsi): IMSI 001010300000001 is a duplicate of line 2")]
    public async Task A_bad_row_after_several_good_batches_imports_nothing(string lastRow, string message)
    {
        await hlr.SendAsync("PUT 001019900000300", "{'msisdn': '9995550300'}");
        var rows = Enumerable.Range(1, 2500).Select(number => $"0010103{number:d8},9993{number:d6},internet\n");

        var result = await hlr.ImportAsync($"imsi,msisdn,apns\n{string.Concat(rows)}{lastRow}");

        Assert.That(result.ExitCode, Is.EqualTo(1));
        Assert.That(result.Error, Does.Contain(message));
        Assert.That((await hlr.SendAsync("GET export?imsi_prefix=0010103")).Text, Is.Empty);
    }

    [Test]
    public async Task A_dry_run_counts_and_stores_nothing()
    {
        var result = await hlr.ImportAsync("imsi\n001010400000001\n001010400000002", "--dry-run");

        Assert.That(result.Output, Is.EqualTo("Would import 2 subscribers: 2 new, 0 changed, 0 unchanged.\n"));
        Assert.That((await hlr.SendAsync("GET export?imsi_prefix=0010104")).Text, Is.Empty);
    }

    [Test]
    public async Task An_export_with_keys_makes_the_same_subscribers_in_another_HLR()
    {
        await hlr.ImportAsync($"imsi\n{string.Concat(Enumerable.Range(10, 10_500).Select(n => $"0010105{n:d8}\n"))}");
        var stored = await hlr.SendAsync("POST import", $$$"""
            [{'imsi': '001010500000001', 'msisdn': '9995550501', 'k': '{{{K}}}', 'op': '{{{Opc}}}', 'amf': '8000',
              'sqn': 1234, 'ind_bits': 6, 'gsm_algorithm': 'comp128v1', 'gsm_ki': '{{{Opc}}}', 'teleservices': [],
              'apns': ['none'], 'ps_access': false, 'zone_codes': [1, 2], 'allowed_nodes': ['0099'],
              'call_forwarding': {'cfnry': {'provisioned': true, 'number': '9995550502', 'no_reply_time': 5}},
              'm_csi': {'gsm_scf': '9990090', 'service_key': 7, 'events': ['imsi-attach']}},
             {'imsi': '001010500000002', 'algorithm': 'tuak', 'k': '{{{K}}}{{{K}}}', 'opc': '{{{Opc}}}{{{Opc}}}',
              'res_length': 16, 'keccak_iterations': 2, 'apns': ['*', 'ims'], 'clir_mode': 'permanent'},
             {'imsi': '001010500000003', 'algorithm': 'comp128v3', 'k': '{{{K}}}'}]
            """);
        using var other = new RunningHlr();

        var imported = await other.ImportAsync((await hlr.RunAsync("export", "--keys")).Output);

        Assert.That((stored.Status, imported.Error), Is.EqualTo((HttpStatusCode.OK, "")), stored.Text);
        var original = (await hlr.SendAsync("GET export?keys=true&imsi_prefix=0010105")).Text;
        Assert.That(original.Count(letter => letter == '\n'), Is.EqualTo(10_503));
        Assert.That((await other.SendAsync("GET export?keys=true&imsi_prefix=0010105")).Text, Is.EqualTo(original));
    }

    [Test]
    [UnsupportedOSPlatform("windows")]
    public async Task A_plain_export_has_no_keys_is_the_owners_alone_and_imports_as_no_change()
    {
        using var folder = new TemporaryFolder();
        await hlr.SendAsync("PUT 001010600000001", $"{{'k': '{K}', 'opc': '{Opc}'}}");

        await hlr.RunAsync("export", "--out", folder["all.csv"]);

        Assert.That(File.ReadAllText(folder["all.csv"]), Does.Contain("001010600000001").And.Not.Match($"{K}|{Opc}"));
        Assert.That(
            File.GetUnixFileMode(folder["all.csv"]), Is.EqualTo(UnixFileMode.UserRead | UnixFileMode.UserWrite));
        Assert.That((await hlr.RunAsync("import", folder["all.csv"])).Output, Does.Contain("0 new, 0 changed"));
    }

    [Test]
    public void No_exported_cell_begins_a_formula()
    {
        var output = new MemoryStream();
        using (var export = new CsvExport(output, withKeys: false))
        {
            export.Write(JsonElement.Parse("""{"imsi": "001010700000001", "apns": ["=1+1"]}"""));
        }

        Assert.That(Encoding.UTF8.GetString(output.ToArray()), Does.Contain(",\"'=1+1\","));
    }

    [Test]
    public async Task An_export_without_the_token_prints_nothing_but_the_mend()
    {
        var result = await Scmap.RunAsync("subscribers", "export", "--admin", hlr.Url);

        Assert.That((result.ExitCode, result.Output), Is.EqualTo((1, "")));
        Assert.That(result.Error, Does.Contain("--token"));
    }
}
