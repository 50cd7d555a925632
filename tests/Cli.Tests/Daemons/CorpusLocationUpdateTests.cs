using System.Formats.Asn1;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Daemons;

/// <summary>Other stacks' updateLocation arguments, sent byte for byte to a running HLR and judged by tshark.</summary>
public class CorpusLocationUpdateTests
{
    private static readonly SccpAddress Hlr = SccpAddress.E164("9990001", Subsystem.Hlr);

    [Test]
    public async Task Each_gets_unknownSubscriber_and_once_provisioned_a_download_and_a_result()
    {
        var updates = Corpus.Items("map-arg").Where(item => item is { Opcode: 2, AcVersion: 3 })
            .Select(item => (item.Id, Imsi: item.Expect["e212.imsi"][0], Argument: item.Bytes))
            .Concat(Corpus.Items("tcap").Where(item => item.Id == "tcap-035")
                .Select(item => (item.Id, Imsi: item.Expect["e212.imsi"][0], Argument: ArgumentOf(item.Bytes))))
            .ToList();
        Assert.That(updates, Has.Count.GreaterThan(10));

        using var folder = new TemporaryFolder();
        var port = FreePorts.Take();
        var expected = new List<string>();
        await using (var hlr = await StartHlrAsync(folder, port))
        await using (var vlr = await ConnectAsync(folder, port))
        {
            foreach (var (id, imsi, argument) in updates)
            {
                Assert.That(await UpdateAsync(vlr, argument), Is.EqualTo("unknownSubscriber"), id);
                await hlr.SendAsync(HttpMethod.Put, $"/v1/subscribers/{imsi}", new { msisdn = "99970001" });
                Assert.That(await UpdateAsync(vlr, argument), Is.EqualTo("9990001"), id);
                await hlr.SendAsync(HttpMethod.Delete, $"/v1/subscribers/{imsi}");

                // None of their ages can be one of ours, so all get the data; those with Super-Charger get an age too.
                var superCharged = id is "tcap-035" or "edited-map-arg-003" or "edited-map-arg-004";
                expected.AddRange(["1 no age", superCharged ? "7 age" : "7 no age", "2 no age"]);
            }
        }

        var answers = await Tshark.FieldsAsync(
            folder["vlr.pcap"],
            "gsm_map && m3ua.protocol_data_opc == 1",
            "gsm_old.localValue",
            "gsm_map.ms.superChargerSupportedInHLR");
        Assert.That(answers.Select(row => $"{row[0]} {(row[1] == "" ? "no age" : "age")}"), Is.EqualTo(expected));
        Assert.That(await Tshark.FieldsAsync(folder["vlr.pcap"], "_ws.malformed", "frame.number"), Is.Empty);
    }

    /// <summary>The last element of the Begin's only invoke.</summary>
    private static byte[] ArgumentOf(byte[] begin)
    {
        for (var depth = 0; depth < 3; depth++)
        {
            var outer = new AsnReader(begin, AsnEncodingRules.BER);
            for (var inner = outer.ReadSequence(outer.PeekTag()); inner.HasData;)
            {
                begin = inner.ReadEncodedValue().ToArray();
            }
        }

        return begin;
    }

    private static Task<Daemon> StartHlrAsync(TemporaryFolder folder, int port) =>
        Daemon.StartAsync(folder, "hlr", $$"""
            number: "9990001"
            point_code: 1
            data: data
            links: [{ name: core, transport: tcp, listen: "127.0.0.1:{{port}}", point_code: 2 }]
            """);

    private static async Task<NodeStack> ConnectAsync(TemporaryFolder folder, int port)
    {
        var file = folder.Write("vlr.yaml", LinkedPair.Client("9990021", port, "capture: vlr.pcap"));
        var options = ConfigurationFile.Read<NodeOptions>(file);
        var stack = await NodeStack.CreateAsync(options, [Subsystem.Vlr], NullLoggerFactory.Instance);
        await stack.StartLinksAsync();
        Assert.That(await stack.WaitForLinksAsync(TimeSpan.FromMinutes(1)), Is.True);
        return stack;
    }

    /// <returns>The HLR's number, or the name of its error.</returns>
    private static Task<string> UpdateAsync(NodeStack vlr, byte[] argument) => vlr.Context.Loop.InvokeAsync(async () =>
    {
        try
        {
            var result = await vlr.Context.Map.ConverseAsync(ApplicationContexts.NetworkLocUp, Hlr, dialogue =>
            {
                dialogue.Serve(Operations.InsertSubscriberData, _ => Task.FromResult(new InsertSubscriberDataRes()));
                return dialogue.InvokeRawAsync(Operations.UpdateLocation, new Octets(argument));
            });
            return Ber.Decode<UpdateLocationRes>(result.Memory).HlrNumber.Digits;
        }
        catch (MapErrorException error)
        {
            return error.Error.Name;
        }
    });
}
