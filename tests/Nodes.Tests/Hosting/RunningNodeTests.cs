using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Node.Hosting;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Nodes.Tests.Hosting;

/// <summary>A whole node, and a bare stack as its peer, over TCP on loopback.</summary>
public sealed class RunningNodeTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private TemporaryFolder folder;
    private HttpClient http;
    private SampleRole role;
    private EndPoint link;

    [SetUp]
    public void SetUp()
    {
        folder = new TemporaryFolder();
        http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        role = new SampleRole();
        using var free = SampleRole.TakePort();
        link = free.LocalEndpoint;
    }

    [TearDown]
    public void TearDown()
    {
        http.Dispose();
        folder.Dispose();
    }

    [Test]
    public async Task Health_shows_the_links_and_the_open_dialogues()
    {
        await using var node = await StartNodeAsync("admin: 127.0.0.1:0");
        var before = await http.GetStringAsync(new Uri(node.AdminUrl!, "healthz"));
        await using var peer = await StartPeerAsync();
        _ = PurgeAsync(peer);
        await role.Asked.Task.WaitAsync(Patience);

        var after = await http.GetStringAsync(new Uri(node.AdminUrl!, "healthz"));

        Assert.That(before, Is.EqualTo(Expected("down", 0)));
        Assert.That(after, Is.EqualTo(Expected("active", 1)));
        Assert.That(
            await http.GetStringAsync(new Uri(node.AdminUrl!, "metrics")),
            Does.Contain("scmap_m3ua_active_associations{link=\"listening\"} 1"));

        static string Expected(string state, int open) =>
            """{"status":"ok","trouble":null,"role":"hlr","number":"9990001","links":"""
            + $$"""[{"name":"listening","state":"{{state}}","transport":"TCP"}],"open_dialogues":{{open}}}""";
    }

    [Test]
    public async Task Health_needs_no_token_and_fails_while_the_role_is_in_trouble()
    {
        await using var node = await StartNodeAsync("admin: 127.0.0.1:0\nadmin_token: 0123456789abcdef");
        role.Trouble = "the disk is full";

        using var health = await http.GetAsync(new Uri(node.AdminUrl!, "healthz"));
        using var guarded = await http.GetAsync(new Uri(node.AdminUrl!, "v1/sample"));

        Assert.That(health.StatusCode, Is.EqualTo(HttpStatusCode.ServiceUnavailable));
        Assert.That(await health.Content.ReadAsStringAsync(), Does.Contain("the disk is full"));
        Assert.That(guarded.StatusCode, Is.EqualTo(HttpStatusCode.Unauthorized));
    }

    [Test]
    public async Task A_stop_finishes_the_open_dialogue_and_then_takes_the_ASP_down()
    {
        await using var node = await StartNodeAsync("drain_timeout: 1m");
        await using (var peer = await StartPeerAsync("capture: peer.pcap"))
        {
            var purge = PurgeAsync(peer);
            await role.Asked.Task.WaitAsync(Patience);

            var stop = node.StopAsync(CancellationToken.None);

            await Assert.ThrowsAsync<MapDialogueException>(() => PurgeAsync(peer), "a new dialogue is turned away");
            Assert.That(stop.IsCompleted, Is.False);
            role.Answer.SetResult(new PurgeMsRes { FreezeTmsi = true });
            Assert.That((await purge).FreezeTmsi, Is.True);
            await stop;
        }

        var rows = await Tshark.FieldsAsync(folder["peer.pcap"], "m3ua", "_ws.col.Info");
        var seen = string.Join("\n", rows.Select(row => row[0]));
        Assert.That(seen, Does.Match("(?s)invoke purgeMS.*returnResultLast purgeMS.*ASPDN.*ASPDN_ACK"));
    }

    [Test]
    public async Task A_dialogue_that_never_ends_does_not_hold_up_the_stop()
    {
        await using (var node = await StartNodeAsync("drain_timeout: 1ms"))
        {
            await using var peer = await StartPeerAsync();
            _ = PurgeAsync(peer);
            await role.Asked.Task.WaitAsync(Patience);

            await node.StopAsync(CancellationToken.None).WaitAsync(Patience);
        }

        Assert.That(role.Stopped, Is.True);
    }

    [Test]
    public async Task A_second_node_cannot_empty_the_capture_of_the_first()
    {
        await using var first = await StartNodeAsync("capture: node.pcap");

        var refusal = await Assert.ThrowsAsync<StartupException>(() => StartPeerAsync("capture: node.pcap"));

        Assert.That(refusal!.Message, Does.StartWith($"capture {folder["node.pcap"]} cannot be written"));
    }

    private static Task<PurgeMsRes> PurgeAsync(NodeStack peer) => peer.Context.Loop.InvokeAsync(() =>
        peer.Context.Map.CallAsync(
            Operations.PurgeMs,
            NodeNumber.Parse("9990001").At(Subsystem.Hlr),
            new PurgeMsArg { Imsi = Imsi.Parse("001010000000001"), VlrNumber = peer.Context.Number }));

    private async Task<RunningNode> StartNodeAsync(string moreKeys)
    {
        var options = Configure(own: 1, other: 2, "listen", moreKeys);
        var node = new RunningNode("hlr", options, [Subsystem.Hlr], role.Join, NullLoggerFactory.Instance);
        await node.StartAsync(CancellationToken.None);
        return node;
    }

    private async Task<NodeStack> StartPeerAsync(string moreKeys = "")
    {
        var options = Configure(own: 2, other: 1, "connect", moreKeys);
        var peer = await NodeStack.CreateAsync(options, [Subsystem.Vlr], NullLoggerFactory.Instance);
        await peer.StartLinksAsync();
        Assert.That(await peer.WaitForLinksAsync(Patience), Is.True);
        return peer;
    }

    private NodeOptions Configure(int own, int other, string side, string moreKeys) =>
        ConfigurationFile.Read<NodeOptions>(folder.Write($"{own}.yaml", $$"""
            number: 999000{{own}}
            point_code: {{own}}
            links: [{ name: {{side}}ing, transport: tcp, {{side}}: "{{link}}", point_code: {{other}} }]
            routes: [{ prefix: "", link: {{side}}ing }]
            {{moreKeys}}
            """));
}
