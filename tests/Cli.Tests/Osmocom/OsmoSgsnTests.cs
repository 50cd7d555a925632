using System.Text.RegularExpressions;
using SuperChargerMap.Support;
using static SuperChargerMap.Cli.Tests.Osmocom.OsmocomLab;

namespace SuperChargerMap.Cli.Tests.Osmocom;

/// <summary>Debian's osmo-sgsn, in one network namespace with our nodes.</summary>
[Category("Interop")]
public partial class OsmoSgsnTests
{
    private const int ConsolePort = 4245;

    private NetworkNamespace machine;
    private OsmocomLab lab = null!;

    [OneTimeSetUp]
    public async Task CreateTheNamespace() => machine = await NetworkNamespace.CreateAsync();

    [OneTimeTearDown]
    public async Task DeleteTheNamespace() => await (machine?.DisposeAsync() ?? ValueTask.CompletedTask);

    [TearDown]
    public Task EndTheLab() => lab.TearDownAsync();

    [Test]
    public async Task Through_our_sgsn_a_mobile_attaches_again_on_retained_data()
    {
        await StartAsync(gsupPort: 4224);
        var sgsn = await lab.StartNodeAsync("sgsn", "sgsn.yaml", 8083);
        await SetApnsAsync("internet", "ims");
        await sgsn.LogsAsync("GSUP client SGSN-1");

        await AttachAsync("internet ims");
        Assert.That(await lab.PlayAsync("pcu", "detach"), Is.EqualTo("detached"));
        await Eventually.TrueAsync(
            "the purge",
            async () => (string?)(await sgsn.SendAsync("GET", $"/v1/visitors/{Imsi}"))["state"] == "retained");
        await AttachAsync("internet ims");

        await SetApnsAsync("internet");
        await ShowsApnsAsync("internet");
        await ShowsAttachedAsync(true);
        await lab.DeleteAsync();
        await ShowsAttachedAsync(false);

        string[] expected =
        [
            "updateGprsLocation", "insertSubscriberData", "updateGprsLocation with age",
            "deleteSubscriberData", "insertSubscriberData", "cancelLocation",
        ];
        Assert.That(
            (await lab.OperationsWithAsync(31)).Where(name => name != "sendAuthenticationInfo"), Is.EqualTo(expected));
    }

    [Test]
    public async Task Our_hlr_takes_the_place_of_osmo_hlr()
    {
        await StartAsync(gsupPort: 4222);
        await lab.Hlr.LogsAsync("GSUP client SGSN-1");

        await AttachAsync("*");
        Assert.That(await lab.LocationAsync("sgsn"), Is.EqualTo("SGSN-1"));
        await SetApnsAsync("ims");
        await ShowsApnsAsync("ims");
        await ShowsAttachedAsync(true);
        await lab.DeleteAsync();
        await ShowsAttachedAsync(false);

        Assert.That(await lab.PlayAsync("pcu", "attach", UnknownImsi), Is.EqualTo("rejected with cause 2"));
        Assert.That(
            await lab.PlayAsync("pcu", "attach", SecondImsi, sqn: 1_000_000), Is.EqualTo($"sent AUTS, {Accepted}"));
    }

    [GeneratedRegex("APN: '(.*)'")]
    private static partial Regex Apn();

    private Task StartAsync(int gsupPort)
    {
        var port = ("remote-port 4224", $"remote-port {gsupPort}");
        lab = new OsmocomLab(machine.Folder, machine.Jobs, machine.Jobs, [port]);
        lab.StartProgram("osmo-sgsn");
        return lab.ImportAsync();
    }

    private Task SetApnsAsync(params string[] apns) => lab.ChangeAsync(new { apns });

    private async Task AttachAsync(string apns)
    {
        Assert.That(await lab.PlayAsync("pcu", "attach"), Is.EqualTo(Accepted));
        await ShowsAttachedAsync(true);
        await ShowsApnsAsync(apns);
    }

    private Task<string> ShowsApnsAsync(string apns) => lab.ConsoleAsync(
        ConsolePort,
        "show subscriber cache",
        answer => string.Join(' ', Apn().Matches(answer).Select(match => match.Groups[1])) == apns);

    private Task<string> ShowsAttachedAsync(bool attached) => lab.ConsoleAsync(
        ConsolePort,
        $"show mm-context imsi {Imsi}",
        answer => answer.Contains(attached ? "Registered.NORMAL" : "No MM context", StringComparison.Ordinal));
}
