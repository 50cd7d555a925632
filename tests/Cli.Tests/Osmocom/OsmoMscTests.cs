using SuperChargerMap.Support;
using static SuperChargerMap.Cli.Tests.Osmocom.OsmocomLab;

namespace SuperChargerMap.Cli.Tests.Osmocom;

/// <summary>Debian's osmo-msc, which needs the guest's kernel SCTP, with our nodes outside the guest.</summary>
[Category("Interop")]
public class OsmoMscTests
{
    private const int ConsolePort = 4254;

    private static readonly (string Old, string New)[] AcrossMachines =
    [
        ("gsup: 127.0.0.1:", "gsup_allow: [10.99.0.2]\ngsup: 10.99.0.1:"),
        ("remote-ip 127.0.0.1\n remote-port", "remote-ip 10.99.0.1\n remote-port"),

        // The guest can stand still for longer than the usual timers allow.
        ("\nmsc\n", "\nmsc\n timer geran X1 120\n timer vlr T3250 120\n timer vlr T3260 120\n timer vlr T3270 120\n"),
    ];

    private Guest guest;
    private OsmocomLab lab = null!;

    [OneTimeSetUp]
    public async Task Boot() => guest = await Guest.StartAsync();

    [OneTimeTearDown]
    public async Task PowerOff() => await (guest?.DisposeAsync() ?? ValueTask.CompletedTask);

    [TearDown]
    public Task EndTheLab() => lab.TearDownAsync();

    [Test]
    public async Task Through_our_vlr_a_mobile_returns_without_a_download_unless_its_data_has_changed()
    {
        await StartAsync(gsupPort: 4223);
        var vlrs = await Task.WhenAll(
            lab.StartNodeAsync("vlr", "vlr-a.yaml", 8081), lab.StartNodeAsync("vlr", "vlr-b.yaml", 8082));
        await vlrs[0].LogsAsync("GSUP client MSC-1");

        await UpdateAsync("99970001");
        await LeaveAsync();
        await UpdateAsync("99970001");
        await LeaveAsync();
        await lab.ChangeAsync(new { msisdn = "99971234" });
        await UpdateAsync("99971234");
        Assert.That(
            await lab.PlayAsync("bsc", "ask-own-number"), Is.EqualTo("authenticated, Your extension is 99971234"));
        Assert.That(
            await lab.PlayAsync("bsc", "update", SecondImsi, sqn: 1_000_000), Is.EqualTo($"sent AUTS, {Accepted}"));
        Assert.That(await lab.PlayAsync("bsc", "update", UnknownImsi), Is.EqualTo("rejected with cause 2"));

        // When osmo-msc asks for more vectors is its own affair.
        string[] expected =
        [
            "updateLocation", "insertSubscriberData", "cancelLocation",
            "updateLocation with age", "cancelLocation",
            "updateLocation with age", "insertSubscriberData", "processUnstructuredSS-Request",
            "updateLocation", "insertSubscriberData",
        ];
        Assert.That(
            (await lab.OperationsWithAsync(21)).Where(name => name != "sendAuthenticationInfo"), Is.EqualTo(expected));

        async Task LeaveAsync()
        {
            var update = new { area = "001-01-2" };
            var outcome = await vlrs[1].SendAsync("POST", $"/v1/mobiles/{Imsi}/location-update", update);
            Assert.That((bool)outcome["accepted"]!, Is.True);
            await ShowsNobodyAsync();
        }
    }

    [Test]
    public async Task Our_hlr_takes_the_place_of_osmo_hlr()
    {
        await StartAsync(gsupPort: 4222);
        await lab.Hlr.LogsAsync("GSUP client MSC-1");

        await UpdateAsync("99970001");
        Assert.That(await lab.LocationAsync("vlr"), Is.EqualTo("MSC-1"));
        Assert.That(
            await lab.PlayAsync("bsc", "ask-own-number"), Is.EqualTo("authenticated, Your extension is 99970001"));
        Assert.That(await lab.PlayAsync("bsc", "update", UnknownImsi), Is.EqualTo("rejected with cause 2"));
        Assert.That(await lab.PlayAsync("bsc", "update", SecondImsi, sqn: 5000), Is.EqualTo(Accepted));
        Assert.That(
            await lab.PlayAsync("bsc", "update", SecondImsi, sqn: 1_000_000), Is.EqualTo($"sent AUTS, {Accepted}"));

        await lab.ChangeAsync(new { msisdn = "99971234" });
        await ShowsAsync("MSISDN: 99971234");
        await lab.DeleteAsync();
        await ShowsNobodyAsync();
    }

    private async Task StartAsync(int gsupPort)
    {
        var port = ("remote-port 4223", $"remote-port {gsupPort}");
        lab = new OsmocomLab(guest.Folder, guest.Outside, guest.Inside, [.. AcrossMachines, port]);
        lab.StartProgram("osmo-stp");
        await Eventually.TrueAsync(
            "osmo-stp to listen", async () => await guest.Inside.RunAsync("tail -n +2 /proc/net/sctp/eps") != "");
        lab.StartProgram("osmo-msc");
        await lab.ImportAsync();
    }

    private async Task UpdateAsync(string msisdn)
    {
        Assert.That(await lab.PlayAsync("bsc", "update"), Is.EqualTo(Accepted));
        Assert.That(await ShowsAsync("MSISDN"), Does.Contain($"MSISDN: {msisdn}"));
    }

    private Task<string> ShowsNobodyAsync() => ShowsAsync("No subscriber found");

    private Task<string> ShowsAsync(string text) => lab.ConsoleAsync(
        ConsolePort, $"show subscriber imsi {Imsi}", answer => answer.Contains(text, StringComparison.Ordinal));
}
