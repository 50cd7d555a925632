using SuperChargerMap.Cli.Lab;
using SuperChargerMap.MapCodec;
using SuperChargerMap.MapCodec.Tcap;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Daemons;

public class BadTrafficTests
{
    private const int Messages = 100_000;

    private static readonly Imsi Subscriber = Imsi.Parse("001010000000001", null);

    [Test]
    public async Task After_100000_bad_or_abandoned_messages_an_hlr_holds_no_dialogue_and_serves_the_same_connection()
    {
        var traffic = new BadTraffic(Subscriber);
        using var folder = new TemporaryFolder();
        var port = FreePorts.Take();
        await using var hlr = await Daemon.StartAsync(folder, "hlr", LinkedPair.Server("9990001", port, """
            data: data
            sccp: { reassembly_timeout: 1s }
            map: { idle_timeout: 5s, short_timer: 5s, medium_timer: 5s }
            """));
        await hlr.SendAsync(HttpMethod.Put, $"/v1/subscribers/{Subscriber}", new { msisdn = "99970001" });
        using var peer = new RawPeer(port);

        var mostDialogues = 0;
        for (var sent = 0; sent < Messages; sent += BadTraffic.RoundSize)
        {
            await peer.ExchangeAsync([.. RawPeer.Activation, .. traffic.NextRound()]);
            mostDialogues = Math.Max(mostDialogues, await OpenDialoguesAsync());
        }

        await peer.ExchangeAsync(RawPeer.Activation);
        await Eventually.TrueAsync("the dialogues to end", async () => await OpenDialoguesAsync() == 0);
        var result = await UpdateLocationAsync(peer, traffic);

        Assert.That(result.HlrNumber.Digits, Is.EqualTo("9990001"));
        Assert.That(await OpenDialoguesAsync(), Is.Zero);
        Assert.That(mostDialogues, Is.AtLeast(100));
        var metrics = await hlr.Http.GetStringAsync("/metrics");
        foreach (var layer in (string[])["M3UA link core", "SCCP", "TCAP", "MAP"])
        {
            Assert.That(metrics, Does.Match($"scmap_bad_input_total{{.*layer=\"{layer}\""));
        }

        var log = await File.ReadAllLinesAsync(hlr.Process.LogFile);
        Assert.That(log, Has.Length.LessThan(Messages / 25).And.None.Contains("Exception"));

        async Task<int> OpenDialoguesAsync() =>
            (int)(await hlr.SendAsync(HttpMethod.Get, "/healthz"))!["open_dialogues"]!;
    }

    private static async Task<UpdateLocationRes> UpdateLocationAsync(RawPeer peer, BadTraffic traffic)
    {
        Octets id = [0xFE, 0xED, 0xFE, 0xED];
        await peer.SendAsync(RawPeer.WithTcap(traffic.UpdateLocation(id)));
        while (true)
        {
            var answer = Ber.Decode<TcMessage>(await peer.ReadTcapAsync([0x49, 0x04, .. id.Span]));
            if (answer.Continue is not { } download)
            {
                var last = Ber.Decode<Component>(answer.End!.Components![^1].Memory);
                return Ber.Decode<UpdateLocationRes>(last.ReturnResultLast!.Result!.Parameter!.Value.Memory);
            }

            var acknowledgements = download.Components!
                .Select(component => Ber.Decode<Component>(component.Memory).Invoke!)
                .Select(invoke => new Component { ReturnResultLast = new() { InvokeId = invoke.InvokeId } })
                .Select(result => new Octets(Ber.Encode(result)));
            var reply = new Continue { Otid = id, Dtid = download.Otid, Components = [.. acknowledgements] };
            await peer.SendAsync(RawPeer.WithTcap(Ber.Encode(reply)));
        }
    }
}
