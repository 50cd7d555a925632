using System.Diagnostics;
using System.Net;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Durability;

public class FullDiskTests
{
    /// <summary>Runs the rest of its arguments in a mount namespace in which the folder $0 is a disk of 4 MB.</summary>
    private static readonly string[] OnSmallDisk =
        ["--map-root-user", "--mount", "sh", "-c", "mount -t tmpfs -o size=4m tmpfs \"$0\" && exec \"$@\""];

    [Test]
    public async Task On_a_full_disk_an_hlr_refuses_writes_reports_trouble_recovers_by_itself_and_loses_nothing()
    {
        using var folder = new TemporaryFolder();
        var disk = Directory.CreateDirectory(folder["disk"]).FullName;
        if (await Programs.RunAsync("unshare", [.. OnSmallDisk, disk, "true"]) is { ExitCode: not 0 } refusal)
        {
            Assert.Ignore($"This user may not mount a tmpfs: {refusal.Error}");
        }

        var (port, admin, customer) = (FreePorts.Take(), FreePorts.Take(), new Customer(0));
        var config = folder.Write("full.yaml", $"admin: 127.0.0.1:{admin}\n{TestVlr.HlrConfiguration(port, disk)}");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.BaseAddress = new($"http://127.0.0.1:{admin}");
        using var hlr = Process.Start("unshare", [.. OnSmallDisk, disk, Scmap.Program, "hlr", "--config", config]);
        try
        {
            var diskOfHlr = $"/proc/{hlr.Id}/root{disk}";
            await Eventually.TrueAsync("the HLR to start", async () => await HealthAsync(http) == HttpStatusCode.OK);
            await using var vlr = await TestVlr.ConnectAsync(port);
            await customer.CreateAsync(http);
            await customer.MoveAsync(vlr);
            await customer.AuthenticateAsync(vlr);
            var before = await http.GetStringAsync("/v1/subscribers/export");

            await Programs.RunAsync("dd", ["if=/dev/zero", $"of={diskOfHlr}/filler", "bs=4096", "count=2048"]);
            await AssertWritesAreRefusedAsync(http, vlr, customer);
            Assert.That(await HealthAsync(http), Is.EqualTo(HttpStatusCode.ServiceUnavailable));
            Assert.That(await http.GetStringAsync("/v1/subscribers/export"), Is.EqualTo(before));

            File.Delete($"{diskOfHlr}/filler");
            await Eventually.TrueAsync("the HLR to recover", async () => await HealthAsync(http) == HttpStatusCode.OK);
            await customer.AuthenticateAsync(vlr);
            await customer.MoveAsync(vlr);
            Assert.That((await Programs.RunAsync("cp", ["-r", diskOfHlr, folder["data"]])).Error, Is.Empty);
        }
        finally
        {
            hlr.Kill();
            await hlr.WaitForExitAsync();
        }

        await using var restarted = await Daemon.StartAsync(folder, "hlr", TestVlr.HlrConfiguration(FreePorts.Take()));
        await customer.CheckAsync(restarted.Http);
    }

    private static async Task AssertWritesAreRefusedAsync(HttpClient http, TestVlr vlr, Customer customer)
    {
        foreach (var write in (Func<TestVlr, Task>[])[customer.MoveAsync, customer.AuthenticateAsync])
        {
            await Assert.ThatAsync(
                () => write(vlr),
                Throws.TypeOf<MapErrorException>().With.Property("Error").SameAs(MapErrors.SystemFailure));
        }

        await Assert.ThatAsync(
            () => customer.RenumberAsync(http),
            Throws.TypeOf<HttpRequestException>()
                .With.Property("StatusCode").EqualTo(HttpStatusCode.ServiceUnavailable));
    }

    private static async Task<HttpStatusCode?> HealthAsync(HttpClient http)
    {
        try
        {
            using var health = await http.GetAsync("/healthz");
            return health.StatusCode;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }
}
