using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.Gsup;

/// <summary>Our client against Osmocom's own server.</summary>
[Category("Interop")]
public sealed class OsmoHlrTests
{
    private static readonly Imsi Known = Imsi.Parse("001010000000001");

    [Test]
    public async Task Our_client_authenticates_registers_and_purges_at_osmo_hlr()
    {
        using var folder = new TemporaryFolder();

        // The ports of osmo-hlr are fixed, so it gets a loopback address that nothing else uses.
        var address = IPAddress.Parse($"127.77.{(Environment.ProcessId >> 8) & 0xFF}.{Environment.ProcessId & 0xFF}");
        using var hlr = await StartAsync(folder, address);
        try
        {
            await Stories.OnLoopAsync(async loop => await TourAsync(await ConnectAsync(loop, hlr, address)));
        }
        finally
        {
            hlr.Kill();
            await hlr.WaitForExitAsync();
        }
    }

    private static async Task TourAsync(GsupClient msc)
    {
        var insertions = new List<GsupMessage>();
        msc.Received = insertion =>
        {
            insertions.Add(insertion);
            msc.Send(insertion.Result());
        };

        var vectors =
            await msc.RequestAsync(Request(GsupMessageType.SendAuthInfoRequest) with { VectorsRequested = 2 });
        var updated = await msc.RequestAsync(Request(GsupMessageType.UpdateLocationRequest));
        var imei = await msc.RequestAsync(
            Request(GsupMessageType.CheckImeiRequest) with { Imei = GsupNumber.Of("00101000000001") });
        var purged = await msc.RequestAsync(Request(GsupMessageType.PurgeMsRequest));
        var stranger =
            await msc.RequestAsync(Request(GsupMessageType.UpdateLocationRequest) with { Imsi = Imsi.Parse("001019") });

        Assert.That(vectors.AuthTuples.Select(tuple => tuple.Autn?.Length), Is.EqualTo([16, 16]));
        Assert.That(updated.Type, Is.EqualTo(GsupMessageType.UpdateLocationResult));
        Assert.That(insertions.Single().Msisdn?.Digits, Is.EqualTo("99970001"));
        Assert.That(imei.ImeiResult, Is.EqualTo(GsupImeiResult.Ack));
        Assert.That(purged.Type, Is.EqualTo(GsupMessageType.PurgeMsResult));
        Assert.That(stranger.Cause, Is.EqualTo(GsupCause.ImsiUnknown));
    }

    private static GsupMessage Request(GsupMessageType type) => new(type, Known) { Domain = GsupDomain.Cs };

    private static async Task<Process> StartAsync(TemporaryFolder folder, IPAddress address)
    {
        var configuration = folder.Write("hlr.cfg", $"""
            log stderr
             logging filter all 0
            line vty
             bind {address}
            ctrl
             bind {address}
            hlr
             gsup
              bind ip {address}

            """);
        string[] arguments = ["-c", configuration, "-l", folder["hlr.db"]];
        var created = await Programs.RunAsync("osmo-hlr", [.. arguments, "--db-check"]);
        Assert.That(created.ExitCode, Is.Zero, created.Error);
        var key = new string('1', 32);
        var filled = await Programs.RunAsync("sqlite3", [folder["hlr.db"]], $"""
            INSERT INTO subscriber (id, imsi, msisdn) VALUES (1, '{Known}', '99970001');
            INSERT INTO auc_3g (subscriber_id, algo_id_3g, k, opc) VALUES (1, 5, '{key}', '{key}');
            """);
        Assert.That(filled.ExitCode, Is.Zero, filled.Error);
        return Process.Start("osmo-hlr", arguments);
    }

    private static async Task<GsupClient> ConnectAsync(EventLoop loop, Process hlr, IPAddress address)
    {
        while (true)
        {
            try
            {
                return await GsupClient.ConnectAsync(
                    new IPEndPoint(address, 4222), "MSC-1", loop, NullLoggerFactory.Instance);
            }
            catch (GsupException) when (!hlr.HasExited)
            {
                await loop.Delay(TimeSpan.FromMilliseconds(50));
            }
        }
    }
}
