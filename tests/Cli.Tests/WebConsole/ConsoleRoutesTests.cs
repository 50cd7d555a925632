using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Support;
using static SuperChargerMap.Cli.Tests.WebConsole.ConsoleNetwork;

namespace SuperChargerMap.Cli.Tests.WebConsole;

/// <summary>What the console asks of running nodes, without a browser.</summary>
public class ConsoleRoutesTests
{
    [TestCase("GET", "/", HttpStatusCode.OK)]
    [TestCase("GET", "/console/main.js", HttpStatusCode.OK)]
    [TestCase("GET", "/metrics", HttpStatusCode.Unauthorized)]
    [TestCase("PUT", "/v1/traces/001010000000001", HttpStatusCode.Unauthorized)]
    [TestCase("GET", "/v1/traces/001010000000001", HttpStatusCode.Unauthorized)]
    [TestCase("GET", "/v1/traces/001010000000001/pcap", HttpStatusCode.Unauthorized)]
    public async Task Only_the_page_itself_comes_without_the_token(string method, string path, HttpStatusCode status)
    {
        using var stranger = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(TheHlr.Http.BaseAddress!, path));

        using var response = await stranger.SendAsync(request);

        Assert.That(response.StatusCode, Is.EqualTo(status));
    }

    [Test]
    public async Task A_trace_is_the_traffic_on_the_link_without_its_vectors()
    {
        var imsi = await AddSubscriberAsync();
        var path = $"/v1/traces/{imsi}";
        await TheHlr.SendAsync(HttpMethod.Put, path);
        await ArriveAsync(await AddSubscriberAsync());
        await ArriveAsync(imsi);

        var shown = await TheHlr.Http.GetStringAsync(path);
        var pcap = await TheHlr.Http.GetByteArrayAsync($"{path}/pcap");
        await TheHlr.SendAsync(HttpMethod.Delete, path);

        await File.WriteAllBytesAsync(Folder["trace.pcap"], pcap);
        var rows = await Tshark.FieldsAsync(Folder["trace.pcap"], "gsm_map", "gsm_old.localValue", "gsm_map.ms.ck");
        Assert.That(rows.Select(row => row[0]).Distinct().Take(3), Is.EqualTo(new[] { "56", "2", "7" }));
        Assert.That(rows.Count(row => row[0] == "2"), Is.EqualTo(2));
        Assert.That(rows[1][1], Does.Match("^0{32}(,0{32})*$"));
        Assert.That(await Tshark.ComplaintsAsync(Folder["trace.pcap"]), Is.Empty);

        var secrets = await SecretsOnTheLinkAsync();
        Assert.That(secrets, Has.Count.GreaterThanOrEqualTo(25));
        Assert.That(secrets.Where((shown + Convert.ToHexStringLower(pcap)).Contains), Is.Empty);
        using var ended = await TheHlr.Http.GetAsync(path);
        Assert.That(ended.StatusCode, Is.EqualTo(HttpStatusCode.NotFound));
    }

    [Test]
    public async Task Logs_and_replies_name_a_subscriber_but_none_of_its_keys_and_vectors()
    {
        const string WrongKey = "0f1e2d3c4b5a69788796a5b4c3d2e1f0";
        var imsi = await AddSubscriberAsync();
        var update = $"/v1/mobiles/{imsi}/location-update";
        JsonNode?[] replies =
        [
            await TheVlr.SendAsync(HttpMethod.Post, update, new { area = "001-01-1", sim = new { k = K, opc = Opc } }),
            await TheVlr.SendAsync(HttpMethod.Get, $"/v1/visitors/{imsi}"),
            await TheVlr.SendAsync(HttpMethod.Get, $"/v1/visitors?imsi_prefix={imsi}"),
            await TheHlr.SendAsync(HttpMethod.Get, $"/v1/subscribers/{imsi}"),
            await TheHlr.SendAsync(HttpMethod.Get, $"/v1/subscribers?imsi_prefix={imsi}"),
            await TheVlr.SendAsync(
                HttpMethod.Post, update, new { area = "001-01-1", sim = new { k = WrongKey, opc = Opc } }),
        ];
        await Eventually.TrueAsync("the failure report", async () => (await LogAsync(TheHlr)).Contains(imsi));

        var logs = await LogAsync(TheHlr) + await LogAsync(TheVlr);
        var shown = logs + string.Concat(replies.Select(reply => $"{reply}"));
        string[] secrets = [K, Opc, WrongKey, .. await SecretsOnTheLinkAsync()];
        Assert.That(shown, Does.Contain(MsisdnOf(imsi)).And.Contain("illegalSubscriber"));
        Assert.That(secrets.Where(secret => shown.Contains(secret, StringComparison.OrdinalIgnoreCase)), Is.Empty);

        static Task<string> LogAsync(Daemon node) => File.ReadAllTextAsync(node.Process.LogFile);
    }

    [Test]
    public async Task The_metrics_count_links_dialogues_latency_errors_savings_and_evictions()
    {
        (Daemon Node, string Series, int Growth)[] expected =
        [
            (TheHlr, "dialogues_total{direction=\"in\",operation=\"updateLocation\"}", 2),
            (TheHlr, "operation_duration_seconds_count{direction=\"in\",operation=\"updateLocation\"}", 2),
            (TheHlr, "operation_errors_total{direction=\"in\",error=\"unknownSubscriber\"", 1),
            (TheHlr, "downloads_sent_total", 1),
            (TheHlr, "downloads_skipped_total", 1),
            (TheHlr, "cancels_skipped_total", 0),
            (TheVlr, "m3ua_active_associations{link=\"core\"}", 0),
            (TheVlr, "updates_downloaded_total", 1),
            (TheVlr, "updates_retained_total", 1),
            (TheVlr, "evictions_total", 1),
        ];
        var before = await Task.WhenAll(expected.Select(each => ReadAsync(each.Node, each.Series)));

        var imsi = await AddSubscriberAsync();
        await ArriveAsync(imsi);
        await ArriveAsync(imsi);
        await ArriveAsync("001019999999999");
        await TheVlr.SendAsync(HttpMethod.Delete, $"/v1/visitors/{imsi}");

        foreach (var (index, (node, series, growth)) in expected.Index())
        {
            await Eventually.TrueAsync(
                series, async () => await ReadAsync(node, series) == (before[index] ?? 0) + growth);
        }
    }

    /// <summary>The sum of the series that begin so, or null if there is none.</summary>
    private static async Task<int?> ReadAsync(Daemon node, string series)
    {
        var text = await node.Http.GetStringAsync("/metrics");
        var found = Regex.Matches(text, $@"^scmap_{Regex.Escape(series)}\S* (\d+)", RegexOptions.Multiline);
        return found.Count == 0 ? null : found.Sum(match => int.Parse(match.Groups[1].Value, null));
    }

    /// <summary>Every vector that the VLR has been sent, once its own capture has caught up.</summary>
    private static async Task<List<string>> SecretsOnTheLinkAsync()
    {
        var now = DateTimeOffset.UtcNow;
        await ArriveAsync("001019999999999");
        await Eventually.TrueAsync("the capture", () => Task.FromResult(CopyHasAnEndAfter(now)));
        string[] fields = ["rand", "xres", "ck", "ik", "autn"];
        var rows = await Tshark.FieldsAsync(
            Folder["link.pcap"], "gsm_map.ms.ck", [.. fields.Select(field => $"gsm_map.ms.{field}")]);
        return [.. rows.SelectMany(row => row).SelectMany(cell => cell.Split(','))];
    }

    private static bool CopyHasAnEndAfter(DateTimeOffset time)
    {
        File.Copy(Folder["vlr.pcap"], Folder["link.pcap"], overwrite: true);
        try
        {
            return LadderReader.Read(Folder["link.pcap"]).Any(step => step.Kind == TcapKind.End && step.Time > time);
        }
        catch (Sigtran.Capture.CaptureException fault) when (fault.EndsEarly)
        {
            return false;
        }
    }
}
