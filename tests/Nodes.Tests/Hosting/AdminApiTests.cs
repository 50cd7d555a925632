using System.Diagnostics.Metrics;
using System.Text.Json.Nodes;

namespace SuperChargerMap.Nodes.Tests.Hosting;

public sealed class AdminApiTests
{
    private const string Key = "465b5ce8b199b49faa5f0a2ee238a6bc";

    private SampleAdmin admin;

    [OneTimeSetUp]
    public async Task StartAsync() => admin = await SampleAdmin.StartAsync();

    [OneTimeTearDown]
    public async Task StopAsync() => await admin.DisposeAsync();

    [Test]
    public async Task JSON_is_read_under_any_content_type(
        [Values("application/json", "application/x-www-form-urlencoded", "")] string type)
    {
        const string Body = """{"k": "0A0B", "services": ["sms-mt", "cda-300"], "ind_bits": 5, "imsi": null}""";

        var reply = await admin.CurlAsync(SampleAdmin.Card, "-X", "PUT", "-H", $"Content-Type: {type}", "-d", Body);

        Assert.That(reply.Body, Is.EqualTo("""
            {"k":"0a0b","imsi":"001010000000001","services":["sms-mt","cda-300"],"numbers":[],"ind_bits":5}
            """));
    }

    [TestCase($$"""{"k": "{{Key}}""", null, "the body is not valid JSON at line 1")]
    [TestCase($"""["{Key}"]""", null, "the body must be an object")]
    [TestCase("""{"\ud800": 1}""", null, "the body has an escape that is not Unicode text")]
    [TestCase("", "k", "k is missing")]
    [TestCase($$"""{"ki": "{{Key}}"}""", "ki", "ki is not a known member; did you mean \"k\"?")]
    [TestCase($$"""{"k": "{{Key}}", "k": "00"}""", "k", "k is given twice")]
    [TestCase($$"""{"k": "{{Key}}z"}""", "k", "k is wrong: Octets are written as pairs of hex digits")]
    [TestCase("""{"k": 12}""", "k", "k must be a string")]
    [TestCase("""{"k": "00", "services": null}""", "services", "services cannot be null")]
    [TestCase("""{"k": "00", "services": "telephony"}""", "services", "services must be an array")]
    [TestCase($$"""{"k": "00", "services": ["{{Key}}"]}""", "services[0]", "services[0] must be one of: telephony,")]
    [TestCase($$"""{"k": "00", "numbers": ["1", "{{Key}}"]}""", "numbers[1]", "numbers[1] is wrong: this is not")]
    [TestCase($$"""{"k": "00", "ind_bits": "{{Key}}"}""", "ind_bits", "ind_bits has a value of the wrong type")]
    public async Task A_bad_body_is_refused_by_field_without_its_values(string body, string? field, string detail)
    {
        var reply = await admin.CurlAsync(SampleAdmin.Card, "-X", "PUT", "-d", body);

        AssertProblem(reply, 400, field, detail);
        Assert.That(reply.Body, Does.Not.Contain(Key[..8]));
    }

    [TestCase("PUT", "/cards/12x", 400, "imsi", "imsi is wrong: this is not an IMSI")]
    [TestCase("GET", "/page?limit=many", 400, "limit", "limit is wrong: this is not a number")]
    [TestCase("GET", "/absent", 404, null, "no such route")]
    [TestCase("POST", "/page", 405, null, "this route takes only GET")]
    [TestCase("GET", "/broken", 500, null, "the node failed; its log has the cause")]
    public async Task Any_failure_is_a_problem(string method, string path, int status, string? field, string detail) =>
        AssertProblem(await admin.CurlAsync(path, "-X", method, "-d", """{"k": "00"}"""), status, field, detail);

    [TestCase("/page", "10")]
    [TestCase("/page?limit=3", "3")]
    public async Task A_query_value_has_a_fallback(string path, string expected) =>
        Assert.That((await admin.CurlAsync(path)).Body, Is.EqualTo(expected));

    [Test]
    public async Task OpenAPI_describes_paths_and_bodies_as_they_are_read()
    {
        var document = JsonNode.Parse((await admin.CurlAsync("/openapi.json")).Body)!;

        var path = document["paths"]!["/cards/{imsi}"]!;
        var members = document["components"]!["schemas"]!["CardBody"]!["properties"]!;
        using var all = Assert.EnterMultipleScope();
        Assert.That((string?)path["parameters"]![0]!["name"], Is.EqualTo("imsi"));
        Assert.That(path["put"]!["requestBody"]!.ToJsonString(), Does.Contain("schemas/CardBody"));
        Assert.That((string?)members["k"]!["type"], Is.EqualTo("string"));
        Assert.That((string?)members["numbers"]!["items"]!["type"], Is.EqualTo("string"));
        Assert.That((string?)members["services"]!["type"], Is.EqualTo("array"));
        Assert.That(document.ToJsonString(), Does.Contain("""["telephony","sms-mt","cda-300"]"""));
        Assert.That((string?)members["ind_bits"]!["type"], Is.EqualTo("integer"));
    }

    [Test]
    public async Task Our_meters_are_served_as_Prometheus_text()
    {
        using var meter = new Meter("SuperChargerMap.Sample");
        meter.CreateCounter<long>("scmap.sample.events").Add(3, KeyValuePair.Create<string, object?>("kind", "a"));
        meter.CreateHistogram<double>("scmap.sample.duration", "s").Record(0.002);
        meter.CreateObservableGauge("scmap.sample.level", () => 7);

        var reply = await admin.CurlAsync("/metrics");

        using var all = Assert.EnterMultipleScope();
        Assert.That(reply.Type, Does.StartWith("text/plain"));
        Assert.That(reply.Body, Does.Contain("\nscmap_sample_events_total{kind=\"a\"} 3\n"));
        Assert.That(reply.Body, Does.Contain("\nscmap_sample_duration_seconds_bucket{le=\"0.005\"} 1\n"));
        Assert.That(reply.Body, Does.Contain("\nscmap_sample_level{} 7\n"));
    }

    private static void AssertProblem(
        (int Status, string Type, string Body) reply, int status, string? field, string detail)
    {
        Assert.That((reply.Status, reply.Type), Is.EqualTo((status, "application/problem+json")), reply.Body);
        var problem = JsonNode.Parse(reply.Body)!;
        Assert.That((string?)problem["field"], Is.EqualTo(field));
        Assert.That((string?)problem["detail"], Does.StartWith(detail));
    }
}
