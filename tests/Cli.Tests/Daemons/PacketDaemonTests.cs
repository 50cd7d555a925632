using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Daemons;

/// <summary><c>scmap sgsn</c> and <c>scmap ggsn</c> as a user runs them.</summary>
public class PacketDaemonTests
{
    private const string Imsi = "001010000000001";
    private const string Contexts = $"/v1/mobiles/{Imsi}/pdp-contexts";

    [TestCase("sgsn", "areas: [001-01-1-1]")]
    [TestCase("ggsn", "")]
    public async Task A_taken_GTP_port_ends_the_start_with_one_message(string role, string settings)
    {
        using var folder = new TemporaryFolder();
        var gtp = FreePorts.TakeForGtp(31);
        using var other = new UdpClient(gtp);
        var config = folder.Write(
            "node.yaml", $"number: \"9990031\"\npoint_code: 31\nhome_networks: []\ngtp: {gtp}\n{settings}");

        var result = await Scmap.RunAsync(role, "--config", config);

        Assert.That(result.ExitCode, Is.EqualTo(1));
        Assert.That(result.Error.Trim().Split('\n'), Has.Length.EqualTo(1).And.All.Contains($"listen on {gtp} (GTP)"));
    }

    [Test]
    public async Task The_GGSN_delivers_a_packet_and_takes_its_context_along_when_it_ends()
    {
        using var folder = new TemporaryFolder();
        var (sgsnPort, ggsnPort) = (FreePorts.Take(), FreePorts.Take());
        await using var hlr = await Daemon.StartAsync(folder, "hlr", $$"""
            number: "9990001"
            point_code: 1
            data: hlr-data
            links:
              - { name: sgsn, transport: tcp, listen: "127.0.0.1:{{sgsnPort}}", point_code: 31 }
              - { name: ggsn, transport: tcp, listen: "127.0.0.1:{{ggsnPort}}", point_code: 39 }
            routes: [{ prefix: "9990031", link: sgsn }, { prefix: "9990039", link: ggsn }]
            """);
        await using var sgsn = await Daemon.StartAsync(folder, "sgsn", Gsn(31, sgsnPort) + "areas: [001-01-1-1]");
        await hlr.SendAsync(HttpMethod.Put, $"/v1/subscribers/{Imsi}", new { apns = (string[])["internet"] });
        await Eventually.TrueAsync("the attach", async () => (bool)(await sgsn.SendAsync(
            HttpMethod.Post, $"/v1/mobiles/{Imsi}/location-update", new { area = "001-01-1-1" }))!["accepted"]!);

        var result = await Scmap.RunAsync("ggsn", Imsi, "--config", folder.Write("ggsn.yaml", Gsn(39, ggsnPort)));

        Assert.That(result.ExitCode, Is.Zero, result.Output + result.Error);
        Assert.That(result.Output, Does.Contain($"IMSI {Imsi}, NSAPI 5, 10.45.0.1 on internet: created by SGSN 127."));
        Assert.That((await sgsn.SendAsync(HttpMethod.Get, Contexts))!.AsArray(), Is.Empty);
        Assert.That($"{(await sgsn.SendAsync(HttpMethod.Post, Contexts, new { }))!["cause"]}", Is.EqualTo(
            "missingOrUnknownApn"));
        using var wrongApn = await sgsn.Http.PostAsJsonAsync(Contexts, new { apn = "a b" });
        using var wrongNsapi = await sgsn.Http.DeleteAsync($"{Contexts}/5");
        Assert.That((wrongApn.StatusCode, wrongNsapi.StatusCode), Is.EqualTo(
            (HttpStatusCode.BadRequest, HttpStatusCode.NotFound)));
    }

    private static string Gsn(byte code, int hlrPort) => $$"""
        number: "99900{{code}}"
        point_code: {{code}}
        gtp: {{FreePorts.TakeForGtp(code)}}
        home_networks: [{ imsi: "00101", title: "99901" }]
        links: [{ name: hlr, transport: tcp, connect: "127.0.0.1:{{hlrPort}}", point_code: 1 }]
        routes: [{ prefix: "", link: hlr }]

        """;
}
