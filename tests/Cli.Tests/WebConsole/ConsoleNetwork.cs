using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.WebConsole;

/// <summary>The HLR and the VLR of all the console's tests. The HLR has a token, and the VLR has none.</summary>
[SetUpFixture]
internal sealed class ConsoleNetwork
{
    public const string Token = "a-token-for-the-tests";
    public const string K = "00112233445566778899aabbccddeeff";
    public const string Opc = "ffeeddccbbaa99887766554433221100";

    private static int serial;

    public static TemporaryFolder Folder { get; private set; } = null!;

    public static Daemon TheHlr { get; private set; } = null!;

    public static Daemon TheVlr { get; private set; } = null!;

    /// <summary>Provisions a subscriber that no other test has, and gives its IMSI.</summary>
    public static async Task<string> AddSubscriberAsync()
    {
        var imsi = $"00101{Interlocked.Increment(ref serial):d10}";
        var subscriber = new { msisdn = MsisdnOf(imsi), k = K, opc = Opc };
        await TheHlr.SendAsync(HttpMethod.Put, $"/v1/subscribers/{imsi}", subscriber);
        return imsi;
    }

    public static string MsisdnOf(string imsi) => $"9997{imsi[^7..]}";

    /// <summary>The mobile comes from an area of another VLR, so the HLR is always asked.</summary>
    public static Task ArriveAsync(string imsi) => TheVlr.SendAsync(
        HttpMethod.Post, $"/v1/mobiles/{imsi}/location-update", new { area = "001-01-1", previous_area = "001-01-9" });

    [OneTimeSetUp]
    public async Task StartAsync()
    {
        Folder = new TemporaryFolder();
        var port = FreePorts.Take();
        TheHlr = await Daemon.StartAsync(Folder, "hlr", $$"""
            number: "9990001"
            point_code: 1
            data: data
            log_level: debug
            admin_token: {{Token}}
            links: [{ name: core, transport: tcp, listen: "127.0.0.1:{{port}}", point_code: 2 }]
            routes: [{ prefix: "", link: core }]
            """);
        TheHlr.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        TheVlr = await Daemon.StartAsync(Folder, "vlr", $$"""
            number: "9990021"
            point_code: 2
            capture: vlr.pcap
            log_level: debug
            links: [{ name: core, transport: tcp, connect: "127.0.0.1:{{port}}", point_code: 1 }]
            routes: [{ prefix: "", link: core }]
            home_networks: [{ imsi: "00101", title: "99901" }]
            areas: ["001-01-1", "001-01-2"]
            authenticate: true
            capacity: 50
            """);
        await Eventually.TrueAsync(
            "the link", async () => (await TheVlr.Http.GetStringAsync("/healthz")).Contains("\"active\""));
    }

    [OneTimeTearDown]
    public async Task StopAsync()
    {
        await TheVlr.DisposeAsync();
        await TheHlr.DisposeAsync();
        Folder.Dispose();
    }
}
