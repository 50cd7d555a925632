using System.Net;
using System.Text.Json.Nodes;

namespace SuperChargerMap.Cli.Tests.Subscribers;

public sealed class SubscriberRoutesTests
{
    private const string K = "00112233445566778899aabbccddeeff";
    private const string Opc = "ffeeddccbbaa99887766554433221100";
    private const string Keys = $"'k': '{K}', 'opc': '{Opc}'";

    private RunningHlr hlr;
    private string imsi;
    private string msisdn;
    private int tests;

    [OneTimeSetUp]
    public void StartHlr() => hlr = new RunningHlr();

    [OneTimeTearDown]
    public void StopHlr() => hlr.Dispose();

    [SetUp]
    public void ChooseIdentities() => (imsi, msisdn) = ($"00101{++tests:d8}00", $"9995{tests:d6}");

    [Test]
    public async Task A_subscriber_is_created_replaced_and_deleted_and_its_keys_are_never_shown()
    {
        var body = $"{{'msisdn': '{msisdn}', {Keys}, 'teleservices': ['telephony', 'sms-mt'], 'apns': ['internet']}}";

        Reply[] replies =
        [
            await hlr.SendAsync($"PUT {imsi}", body),
            await hlr.SendAsync($"PUT {imsi}", body),
            await hlr.SendAsync($"GET {imsi}"),
            await hlr.SendAsync($"DELETE {imsi}"),
            await hlr.SendAsync($"GET {imsi}"),
            await hlr.SendAsync($"DELETE {imsi}"),
        ];

        Assert.That(replies.Select(reply => (int)reply.Status), Is.EqualTo(new[] { 201, 200, 200, 204, 404, 404 }));
        Assert.That(
            Fields(replies[2].Json, "msisdn", "teleservices", "apns", "location"),
            Is.EqualTo($"'{msisdn}' ['telephony','sms-mt'] ['internet'] {{'vlr':null,'sgsn':null}}"));
        Assert.That(replies.Select(reply => reply.Text).Append(hlr.Log), Has.None.Match($"{K}|{Opc}|\"k\"|\"opc\""));
    }

    [Test]
    public async Task Putting_back_what_was_got_changes_nothing_and_keeps_the_keys()
    {
        await hlr.SendAsync($"PUT {imsi}", $$$"""
            {'msisdn': '{{{msisdn}}}', {{{Keys}}}, 'sqn': 64, 'zone_codes': [1],
             'm_csi': {'gsm_scf': '9990090', 'service_key': 1, 'events': ['imsi-attach']}}
            """);
        var before = await hlr.SendAsync($"GET {imsi}");

        var after = await hlr.SendAsync($"PUT {imsi}", before.Text);

        Assert.That(after, Is.EqualTo(before));
        Assert.That((await hlr.SendAsync($"GET export?keys=true&imsi_prefix={imsi}")).Text, Does.Contain(K));
    }

    [Test]
    public async Task A_PUT_resets_what_it_leaves_out_and_a_PATCH_keeps_it()
    {
        await hlr.SendAsync($"PUT {imsi}", $$$$"""
            {'msisdn': '{{{{msisdn}}}}', {{{{Keys}}}}, 'apns': ['ims'], 'category': 11,
             'call_barring': {'baoc': {'provisioned': true}}}
            """);

        var patched = await hlr.SendAsync(
            $"PATCH {imsi}", "{'category': null, 'k': null, 'call_barring': {'baoc': {'active': true}}}");
        var replaced = await hlr.SendAsync($"PUT {imsi}", "{}");

        Assert.That(
            Fields(patched.Json, "msisdn", "apns", "category", "authentication"),
            Is.EqualTo($"'{msisdn}' ['ims'] 10 null"));
        Assert.That(Fields(patched.Json["call_barring"]!, "baoc"), Is.EqualTo("{'provisioned':true,'active':true}"));
        Assert.That(Fields(replaced.Json, "msisdn", "apns"), Is.EqualTo("null []"));
    }

    [Test]
    public async Task Conditions_stop_a_lost_update_and_an_unwanted_replacement()
    {
        var missing = await hlr.SendAsync($"PUT {imsi}", "{}", ("If-Match", "*"));
        var created = await hlr.SendAsync($"PUT {imsi}", "{}", ("If-None-Match", "*"));

        Reply[] replies =
        [
            missing,
            created,
            await hlr.SendAsync($"PUT {imsi}", "{}", ("If-None-Match", "*")),
            await hlr.SendAsync($"GET {imsi}", header: ("If-None-Match", created.Tag!)),
            await hlr.SendAsync($"PATCH {imsi}", $"{{{Keys}}}", ("If-Match", created.Tag!)),
            await hlr.SendAsync($"GET {imsi}", header: ("If-None-Match", created.Tag!)),
            await hlr.SendAsync($"PATCH {imsi}", "{'category': 1}", ("If-Match", created.Tag!)),
            await hlr.SendAsync($"DELETE {imsi}", header: ("If-Match", "not a tag")),
        ];

        Assert.That(
            replies.Select(reply => (int)reply.Status), Is.EqualTo(new[] { 412, 201, 412, 304, 200, 200, 412, 412 }));
    }

    [TestCase("{'msisdn': 9995550001}", "msisdn")]
    [TestCase($"{{'msisdn': '{K}'}}", "msisdn")]
    [TestCase("{'msidsn': '1'}", "msidsn")]
    [TestCase("{'imsi': '001019999999999'}", "imsi")]
    [TestCase($"{{'k': '{K}0', 'opc': '{Opc}'}}", "k")]
    [TestCase($"{{'k': '{K}'}}", "opc")]
    [TestCase($"{{'opc': '{Opc}'}}", "k")]
    [TestCase($"{{{Keys}, 'op': '{Opc}'}}", "op")]
    [TestCase($"{{{Keys}, 'k': '{K}'}}", "k")]
    [TestCase($"{{{Keys}, 'algorithm': 'des'}}", "algorithm")]
    [TestCase($"{{{Keys}, 'sqn': -1}}", "sqn")]
    [TestCase($"{{{Keys}, 'ind_bits': 29}}", "ind_bits")]
    [TestCase($"{{{Keys}, 'amf': '80'}}", "amf")]
    [TestCase("{'teleservices': ['telephony', 'telex']}", "teleservices[1]")]
    [TestCase("{'apns': 'internet'}", "apns")]
    [TestCase("{'call_forwarding': {'cfu': {'provisioned': true, 'active': true}}}", "call_forwarding.cfu.number")]
    [TestCase(@"{'apns': ['\ud800']}", null)]
    [TestCase("[]", null)]
    [TestCase($"{{'k': {K}}}", null)]
    public async Task A_bad_document_is_refused_by_its_field_without_a_key(string body, string? field)
    {
        var reply = await hlr.SendAsync($"PUT {imsi}", body);

        Assert.That(
            (reply.Status, reply.MediaType, (string?)reply.Json["field"]),
            Is.EqualTo((HttpStatusCode.BadRequest, "application/problem+json", field)));
        Assert.That(reply.Text, Does.Not.Match("8899aa|ccbbaa"));
        Assert.That((await hlr.SendAsync($"GET {imsi}")).Status, Is.EqualTo(HttpStatusCode.NotFound));
    }

    [Test]
    public async Task Another_subscribers_MSISDN_is_a_conflict_and_stops_a_whole_batch()
    {
        await hlr.SendAsync($"PUT {imsi}", $"{{'msisdn': '{msisdn}'}}");

        var single = await hlr.SendAsync($"PUT {Nth(1)}", $"{{'msisdn': '{msisdn}'}}");
        var batch = await hlr.SendAsync(
            "POST import", $"[{{'imsi': '{Nth(1)}'}}, {{'imsi': '{Nth(2)}', 'msisdn': '{msisdn}'}}]");

        Assert.That(Fields(single.Json, "status", "field"), Is.EqualTo("409 'msisdn'"));
        Assert.That(Fields(batch.Json, "status", "field"), Is.EqualTo("409 '[1].msisdn'"));
        Assert.That(ImsisIn(await hlr.SendAsync($"GET ?imsi_prefix={imsi[..^2]}")), Is.EqualTo(new[] { imsi }));
    }

    [Test]
    public async Task Subscribers_are_found_by_prefix_page_by_page_and_by_MSISDN()
    {
        await hlr.SendAsync("POST import", $$"""
            [{'imsi': '{{Nth(3)}}'}, {'imsi': '{{Nth(1)}}'}, {'imsi': '{{Nth(2)}}', 'msisdn': '{{msisdn}}'},
             {'imsi': '001029999999999'}]
            """);

        var first = await hlr.SendAsync($"GET ?imsi_prefix={imsi[..^2]}&limit=2");
        var second = await hlr.SendAsync($"GET ?imsi_prefix={imsi[..^2]}&limit=2&after={first.Json["next"]}");

        Assert.That(ImsisIn(first), Is.EqualTo(new[] { Nth(1), Nth(2) }));
        Assert.That(ImsisIn(second), Is.EqualTo(new[] { Nth(3) }));
        Assert.That(second.Json["next"], Is.Null);
        Assert.That(ImsisIn(await hlr.SendAsync($"GET ?msisdn={msisdn}")), Is.EqualTo(new[] { Nth(2) }));
    }

    [TestCase("[{'imsi': '001019999999998'}", "400 null")]
    [TestCase("{}", "400 null")]
    [TestCase("[{'msisdn': '1'}]", "400 '[0].imsi'")]
    [TestCase("[{'imsi': '001019999999998'}, {'imsi': '001019999999998'}]", "400 '[1].imsi'")]
    public async Task A_bad_batch_is_refused(string body, string problem)
    {
        Assert.That(Fields((await hlr.SendAsync("POST import", body)).Json, "status", "field"), Is.EqualTo(problem));
    }

    [TestCase("GET ?limit=0", "limit")]
    [TestCase("GET ?imsi_prefix=x", "imsi_prefix")]
    [TestCase("GET 12", "imsi")]
    [TestCase("POST import?dryrun=true", "dry_run")]
    public async Task A_bad_URL_is_refused_by_its_part(string request, string field)
    {
        Assert.That(Fields((await hlr.SendAsync(request)).Json, "status", "field"), Is.EqualTo($"400 '{field}'"));
    }

    [Test]
    public async Task OpenAPI_describes_every_field_that_is_shown()
    {
        var shown = (await hlr.SendAsync($"PUT {imsi}", "{}")).Json.AsObject();

        var route = (await hlr.SendAsync("GET ../../openapi.json")).Json["paths"]!["/v1/subscribers/{imsi}"]!;

        var schema = route["get"]!["responses"]!["200"]!["content"]!["application/json"]!["schema"]!;
        Assert.That(
            schema["properties"]!.AsObject().Select(field => field.Key), Is.EqualTo(shown.Select(field => field.Key)));
    }

    private static string Fields(JsonNode json, params string[] names) =>
        string.Join(' ', names.Select(name => json[name]?.ToJsonString() ?? "null")).Replace('"', '\'');

    private static IEnumerable<string?> ImsisIn(Reply page) =>
        page.Json["subscribers"]!.AsArray().Select(subscriber => (string?)subscriber!["imsi"]);

    private string Nth(int digit) => $"{imsi[..^1]}{digit}";
}
