using System.Text.Json.Nodes;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Interop;

/// <summary>An HLR and two VLRs whose every message passes through the real osmo-stp.</summary>
[Category("Interop")]
public class OsmoStpTests
{
    private const string Imsi = "001010000000001";
    private const string Key = "000102030405060708090a0b0c0d0e0f";
    private const string Full = "telephony sms-mt sms-mo";
    private const string Reduced = "telephony sms-mt";

    private static readonly Dictionary<string, string> Names = new() { ["1"] = "HLR", ["2"] = "A", ["3"] = "B" };

    private Guest guest;
    private StpNetwork network = null!;
    private (string? Area, string? Tmsi) mobile;

    [OneTimeSetUp]
    public async Task Boot()
    {
        guest = await Guest.StartAsync();
        await guest.Inside.RunAsync("echo 9899 >/proc/sys/net/sctp/udp_port");
    }

    [OneTimeTearDown]
    public async Task PowerOff() => await (guest?.DisposeAsync() ?? ValueTask.CompletedTask);

    [TearDown]
    public Task EndTheNetwork() => network.TearDownAsync();

    [Test]
    public async Task The_super_charger_tour_passes_and_goes_on_after_osmo_stp_is_killed([Values] Placement placement)
    {
        await StartAsync(placement);
        var (a, b) = (network.VlrA, network.VlrB);

        await MoveToAsync(a);
        await MoveToAsync(b);
        Assert.That(await RecordsAsync(), Is.EqualTo(($"retained {Full}", $"attached {Full}")));
        await MoveToAsync(a);
        Assert.That(await RecordsAsync(), Is.EqualTo(($"attached {Full}", $"retained {Full}")));
        await MoveToAsync(b);
        await ChangeWhileAtAsync(b, Reduced);
        Assert.That(await RecordsAsync(), Is.EqualTo(($"retained {Full}", $"attached {Reduced}")));
        await MoveToAsync(a);
        Assert.That(await RecordsAsync(), Is.EqualTo(($"attached {Reduced}", $"retained {Reduced}")));

        await network.KillStpAsync();
        await network.WaitForLinksAsync("down");
        network.StartStp();
        await network.WaitForLinksAsync("active");
        await MoveToAsync(b);
        Assert.That(await RecordsAsync(), Is.EqualTo(($"retained {Reduced}", $"attached {Reduced}")));

        await Task.WhenAll(network.Nodes.Select(node => node.StopAsync()));
        await JudgeCapturesAsync();
    }

    [Test]
    public async Task Multi_homed_links_stay_active_and_carry_a_download_when_their_first_path_is_lost()
    {
        await StartAsync(Placement.Outside);

        // The last column is the state of a path, and 2 is SCTP_ACTIVE.
        await Eventually.TrueAsync("osmo-stp's kernel to confirm the second path of both links", async () =>
            (await guest.Inside.RunAsync("cat /proc/net/sctp/remaddr")).Split('\n')
                .Count(path => path.StartsWith("10.99.1.1 ", StringComparison.Ordinal) && path.EndsWith('2')) == 2);

        await guest.CutPathAsync(0);
        try
        {
            GuestNode[] multiHomed = [network.Hlr, network.VlrA];
            await Task.WhenAll(multiHomed.Select(node => node.LogsAsync("The path to 10.99.0.2")));
            await MoveToAsync(network.VlrA);

            Assert.That(await RecordAtAsync(network.VlrA), Is.EqualTo($"attached {Full}"));
            Assert.That(multiHomed.Select(node => node.Log), Has.None.Contains("no longer active"));
        }
        finally
        {
            await guest.MendPathAsync(0);
        }
    }

    [Test]
    public async Task Nodes_that_were_killed_are_served_again_although_osmo_stp_saw_no_end()
    {
        await StartAsync(Placement.Outside);
        GuestNode[] vlrs = [network.VlrA, network.VlrB];

        await Task.WhenAll(vlrs.Select(vlr => vlr.KillAsync()));
        Array.ForEach(vlrs, vlr => vlr.Start());
        await network.WaitForLinksAsync("active");

        foreach (var vlr in vlrs)
        {
            await MoveToAsync(vlr);
            Assert.That(await RecordAtAsync(vlr), Is.EqualTo($"attached {Full}"));
        }
    }

    /// <summary>The operations that tshark sees invoked, apart from authentication. Segments count as one.</summary>
    private static async Task<string[]> InvokesAsync(GuestNode node, string filter)
    {
        var rows = await Tshark.FieldsAsync(
            node.Capture,
            $"gsm_old.invoke_element && {filter}",
            "m3ua.protocol_data_opc",
            "m3ua.protocol_data_dpc",
            "_ws.col.Info");
        var invokes = rows.Select(row => $"{Names[row[0]]}>{Names[row[1]]} {row[2].Trim().Split(' ')[^1]}").ToArray();
        return [.. invokes.Where((invoke, index) => index == 0 || invoke != invokes[index - 1])];
    }

    private async Task JudgeCapturesAsync()
    {
        string[] tour =
        [
            "A>HLR updateLocation", "HLR>A insertSubscriberData", // first visit
            "B>HLR updateLocation", "HLR>B insertSubscriberData", // move
            "A>HLR updateLocation", // return on retained data
            "B>HLR updateLocation", // away again
            "HLR>B deleteSubscriberData", "HLR>B insertSubscriberData", // change while away
            "A>HLR updateLocation", "HLR>A insertSubscriberData", // return on stale data
            "B>HLR updateLocation", // through the new osmo-stp
        ];
        Assert.That(await InvokesAsync(network.Hlr, "gsm_old.localValue != 56"), Is.EqualTo(tour));
        Assert.That(
            await InvokesAsync(network.VlrA, "gsm_old.localValue == 55"),
            Has.Length.EqualTo(5).And.All.AnyOf("B>A sendIdentification", "A>B sendIdentification"));
        Assert.That(
            await Tshark.FieldsAsync(network.VlrB.Capture, "m3ua.registration_status == 0", "m3ua.routing_context"),
            Is.EqualTo(new[] { new[] { "3" }, ["3"] }));
        foreach (var node in network.Nodes)
        {
            Assert.That(await Tshark.ComplaintsAsync(node.Capture), Is.Empty);
            Assert.That(node.Log, Does.Not.Contain("bad input"));
        }
    }

    private async Task StartAsync(Placement placement)
    {
        (network, mobile) = (new StpNetwork(guest, placement), default);
        await network.StartAsync();
        var kernel = placement == Placement.Inside || Directory.Exists("/proc/net/sctp");
        Assert.That(network.Hlr.Log, Does.Contain(kernel ? "over kernel SCTP" : "over user-space SCTP"));
        await ProvisionAsync(Full);
    }

    private Task<JsonNode> ProvisionAsync(string teleservices) => network.Hlr.SendAsync(
        "PUT",
        $"/v1/subscribers/{Imsi}",
        new { msisdn = "99970001", k = Key, opc = Key, teleservices = teleservices.Split(' ') });

    private async Task ChangeWhileAtAsync(GuestNode vlr, string teleservices)
    {
        var before = await AgeAsync();
        await ProvisionAsync(teleservices);
        await Eventually.TrueAsync("the new age to arrive", async () => await AgeAsync() is { } age && age != before);

        async Task<string?> AgeAsync() => (string?)(await vlr.SendAsync("GET", $"/v1/visitors/{Imsi}"))["age"];
    }

    private async Task MoveToAsync(GuestNode vlr)
    {
        var area = vlr == network.VlrA ? "001-01-1" : "001-01-2";
        var request = new { area, previous_area = mobile.Area, tmsi = mobile.Tmsi };
        var outcome = await vlr.SendAsync("POST", $"/v1/mobiles/{Imsi}/location-update", request);
        Assert.That((bool)outcome["accepted"]!, outcome.ToJsonString());
        mobile = (area, (string?)outcome["tmsi"]);
    }

    private async Task<(string AtA, string AtB)> RecordsAsync() =>
        (await RecordAtAsync(network.VlrA), await RecordAtAsync(network.VlrB));

    private static async Task<string> RecordAtAsync(GuestNode vlr)
    {
        var record = await vlr.SendAsync("GET", $"/v1/visitors/{Imsi}");
        return $"{record["state"]} {string.Join(' ', record["teleservices"]!.AsArray().GetValues<string>())}";
    }
}
