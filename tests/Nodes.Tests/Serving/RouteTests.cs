using System.Net;
using System.Text.Json.Nodes;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Node.Admin;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Simulation;
using SuperChargerMap.Support;
using SuperChargerMap.Vlr;

namespace SuperChargerMap.Nodes.Tests.Serving;

/// <summary>A VLR's admin routes over HTTP, with its data in SQLite.</summary>
public sealed class RouteTests
{
    private const string Update = "/v1/mobiles/001010000000001/location-update";

    [Test]
    public async Task A_mobile_registers_gets_a_text_and_is_evicted()
    {
        using var folder = new TemporaryFolder();
        await using var vlr = await RunningVlr.StartAsync(folder);
        var sim = $$"""{"k": "{{ScriptedHlr.K}}", "opc": "{{ScriptedHlr.Opc}}", "sqn": 64}""";

        var outcome = await vlr.SendAsync(Update, $$"""{"area": "001-01-1", "temsi": "0000002a", "sim": {{sim}}}""");
        Assert.That((bool)outcome["accepted"]!, Is.True);
        var view = await vlr.SendAsync("/v1/visitors/001010000000001");
        Assert.That(($"{view["state"]}", $"{view["temsi"]}"), Is.EqualTo(("attached", "0000002a")));
        Assert.That(view["services"]!.ToJsonString(), Does.Contain("""{"service":"clip","active":true"""));
        Assert.That(view.ToJsonString(), Does.Not.Contain($"{ScriptedHlr.K}").And.Not.Contain($"{ScriptedHlr.Opc}"));

        await vlr.TextAsync();
        var inbox = await vlr.SendAsync("/v1/mobiles/001010000000001/inbox");
        Assert.That($"{inbox["messages"]![0]!["text"]}", Is.EqualTo("hello"));

        var handset = await vlr.SendAsync("/v1/mobiles/001010000000001/handset", """{"in_coverage": false}""");
        Assert.That(((bool)handset["in_coverage"]!, (bool)handset["memory_full"]!), Is.EqualTo((false, false)));

        using var deleted = await vlr.Http.DeleteAsync(new Uri("/v1/visitors/001010000000001", UriKind.Relative));
        Assert.That(deleted.StatusCode, Is.EqualTo(HttpStatusCode.NoContent));
        Assert.That((int)(await vlr.SendAsync("/v1/mobiles/001010000000001/inbox"))["status"]!, Is.EqualTo(404));
    }

    [Test]
    public async Task Records_are_listed_in_pages_and_outlive_a_restart()
    {
        using var folder = new TemporaryFolder();
        await using (var first = await RunningVlr.StartAsync(folder))
        {
            foreach (var serial in (int[])[13, 2, 11, 12])
            {
                var path = $"/v1/mobiles/{TestMobile.ImsiOf(serial)}/location-update";
                await first.SendAsync(path, """{"area": "001-01-1"}""");
            }
        }

        await using var vlr = await RunningVlr.StartAsync(folder);
        const string Query = "/v1/visitors?imsi_prefix=00101000000001&state=retained&limit=2";
        var page = await vlr.SendAsync(Query);
        var last = await vlr.SendAsync($"{Query}&after={page["next"]}");

        var listed =
            page["visitors"]!.AsArray().Concat(last["visitors"]!.AsArray()).Select(each => $"{each!["imsi"]}"[^2..]);
        Assert.That(listed, Is.EqualTo(["11", "12", "13"]));
        Assert.That(((int)last["total"]!, last["next"] is null), Is.EqualTo((4, true)));
    }

    [Test]
    public async Task A_null_member_of_an_update_counts_as_absent()
    {
        using var folder = new TemporaryFolder();
        await using var vlr = await RunningVlr.StartAsync(folder);
        var first = await vlr.SendAsync(Update, """{"area": "001-01-1"}""");

        var second = await vlr.SendAsync(Update, """
            {"area": "001-01-1", "type": null, "previous_area": null, "tmsi": null, "cell": null, "sim": null}
            """);

        // Only a normal update gives a registered mobile a new TMSI.
        Assert.That((string?)second["tmsi"], Is.Not.Null.And.Not.EqualTo((string?)first["tmsi"]));
    }

    [Test]
    public async Task Bad_input_names_its_field()
    {
        using var folder = new TemporaryFolder();
        await using var vlr = await RunningVlr.StartAsync(folder);
        var negative = $$"""{"k": "{{ScriptedHlr.K}}", "algorithm": "xor", "sqn": -1}""";
        (string Path, string? Body, string Field)[] requests =
        [
            (Update, """{"area": "001-01-9"}""", "area"),
            (Update, """{"area": "001-01-1", "sim": {"k": "0011"}}""", "sim.k"),
            (Update, $$"""{"area": "001-01-1", "sim": {{negative}} }""", "sim.sqn"),
            (Update, """{"area": "001-01-1", "cell": {"id": 1, "csg_id": -1}}""", "cell.csg_id"),
            ("/v1/visitors?limit=0", null, "limit"),
            ("/v1/visitors?imsi_prefix=x", null, "imsi_prefix"),
        ];

        foreach (var (path, body, field) in requests)
        {
            var problem = await vlr.SendAsync(path, body);
            Assert.That(((int?)problem["status"], $"{problem["detail"]}".Split(' ')[0]), Is.EqualTo((400, field)));
        }
    }

    private sealed class RunningVlr(ThreadEventLoop loop, VlrRole role, MapStack hlr, AdminServer server)
        : IAsyncDisposable
    {
        public HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false });

        public static async Task<RunningVlr> StartAsync(TemporaryFolder folder)
        {
            var options = TestNetwork.Options<VlrOptions>(
                21,
                "home_networks: [{ imsi: \"00101\", title: \"99901\" }]",
                "areas: [001-01-1]",
                "authenticate: true",
                $"data: {folder["data"]}");
            var logs = NullLoggerFactory.Instance;
            var loop = new ThreadEventLoop(fault => TestContext.Error.WriteLine(fault));
            var (role, hlr) = await loop.InvokeAsync(async () =>
            {
                var random = new Random(1);
                var network = new SimulatedNetwork(loop, random);
                var home = new ScriptedHlr(Stack(TestNetwork.HlrCode, 21, [Subsystem.Hlr]));
                home.Subscription = new() { SupplementaryServices = [SupplementaryService.Clip] };
                var map = Stack(21, TestNetwork.HlrCode, VlrRole.Subsystems);
                var vlr = new VlrRole(options, new NodeContext(options.Number, loop, map, random, logs));
                await vlr.StartAsync();
                return (vlr, home.Map);

                MapStack Stack(int own, int peer, IReadOnlyList<Subsystem> subsystems)
                {
                    RouteOptions route = new() { Prefix = "", Link = SimulatedNetwork.LinkName, PointCode = new(peer) };
                    var sccp = new SccpLayer(new PointCode(own), [network.Attach(new(own))], [route], loop, logs);
                    return new MapStack(sccp, TestNetwork.NumberOf(own), subsystems, loop, random, logs);
                }
            });
            var server = new AdminServer("vlr", new IPEndPoint(IPAddress.Loopback, 0), options, logs);
            role.MapRoutes(server.Routes);
            return new RunningVlr(loop, role, hlr, server) { Http = { BaseAddress = await server.StartAsync() } };
        }

        /// <summary>A POST if there is a body, or else a GET.</summary>
        public async Task<JsonNode> SendAsync(string path, string? body = null)
        {
            using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, path);
            request.Content = body is null ? null : new StringContent(body);
            using var response = await Http.SendAsync(request);
            return JsonNode.Parse(await response.Content.ReadAsStringAsync())!;
        }

        public Task<MtForwardSmRes> TextAsync() => loop.InvokeAsync(() =>
            hlr.CallAsync(Operations.MtForwardSm, role.Serving.Context.Number.At(Subsystem.Msc), Scene.Message()));

        public async ValueTask DisposeAsync()
        {
            Http.Dispose();
            await server.StopAsync(CancellationToken.None);
            await server.DisposeAsync();
            await loop.InvokeAsync(role.StopAsync);
            loop.Dispose();
        }
    }
}
