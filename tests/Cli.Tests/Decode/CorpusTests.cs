using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Decode;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Decode;

/// <summary>Messages that other stacks wrote, against what tshark reads in them.</summary>
public sealed class CorpusTests
{
    private static readonly string[] Layers = ["m3ua", "sccp", "tcap", "map-arg", "map-res", "map-err"];

    [TestCaseSource(nameof(Layers))]
    public void Every_item_decodes_to_the_expected_values(string layer)
    {
        AssertEach(layer, message => Differences(message, message.Bytes));
    }

    [TestCaseSource(nameof(Layers))]
    public void The_reencoding_of_every_item_decodes_to_the_same(string layer)
    {
        AssertEach(layer, message =>
        {
            var first = Describe(message, message.Bytes);
            var reencoded = Reencoded(message);
            return JsonNode.DeepEquals(first, Describe(message, reencoded))
                ? Differences(message, reencoded)
                : [$"{first} became {Describe(message, reencoded)}"];
        });
    }

    [TestCaseSource(nameof(Layers))]
    public void The_output_has_every_imsi_and_number_as_digits(string layer)
    {
        AssertEach(layer, message =>
        {
            var output = Describe(message, message.Bytes).ToJsonString();
            return message.Expected
                .Where(each => each.Field.Split('.')[^1] is "imsi" or "msisdn" or "digits")
                .SelectMany(each => each.Values)
                .Where(digits => !output.Contains($"\"{digits}\"", StringComparison.Ordinal));
        });
    }

    [TestCase("map-arg")]
    [TestCase("map-res")]
    [TestCase("map-err")]
    public void Every_parameter_fits_the_form_that_a_node_takes_for_its_version(string layer)
    {
        AssertEach(layer, message =>
        {
            var (code, version) = (message.Item.Opcode!.Value, message.Item.AcVersion!.Value);
            var form = layer switch
            {
                "map-arg" => Operations.Find(code, version)!.Argument,
                "map-res" => Operations.Find(code, version)!.Result,
                _ => MapErrors.Find(code, version)!.Parameter,
            };
            return form.DecodeObject(message.Item.Bytes) is null ? ["the form has no parameter"] : [];
        });
    }

    [Test]
    public async Task Tshark_reads_the_same_in_our_reencodings_as_in_the_originals()
    {
        using var folder = new TemporaryFolder();
        var messages = CorpusMessage.All();
        string[] fields = [.. messages.SelectMany(message => message.Item.Expect.Keys).Distinct(), "_ws.malformed"];
        var theirs = Messages.Capture(folder["theirs.pcap"], messages.Select(each => each.InM3ua(each.Bytes)));
        var ours = Messages.Capture(folder["ours.pcap"], messages.Select(each => each.InM3ua(Reencoded(each))));

        var expected = await Tshark.FieldsAsync(theirs, "m3ua", fields);

        Assert.That(expected, Has.Length.EqualTo(messages.Count));
        Assert.That(await Tshark.FieldsAsync(ours, "m3ua", fields), Is.EqualTo(expected));
    }

    [Test]
    public async Task The_address_and_text_of_every_short_message_are_those_that_tshark_reads()
    {
        using var folder = new TemporaryFolder();
        var messages = CorpusMessage.Of("tcap", "map-arg");
        var capture = Messages.Capture(folder["sms.pcap"], messages.Select(each => each.InM3ua(each.Bytes)));

        // In the last part of a long message tshark shows the text of all the parts.
        var rows = await Tshark.FieldsAsync(
            capture, "gsm_sms.sms_text && !gsm_sms.fragments",
            "frame.number", "gsm_sms.tp-oa", "gsm_sms.tp-da", "gsm_sms.sms_text");

        Assert.That(rows, Is.Not.Empty);
        Assert.That(rows.Select(row => Ours(messages[int.Parse(row[0], null) - 1])),
            Is.EqualTo(rows.Select(row => (row[1] + row[2], row[3]))));

        static (string?, string?) Ours(CorpusMessage message)
        {
            var tpdu = Describe(message, message.Bytes)["tcap"]!["components"]![0]!["parameter"]!["sm-RP-UI_tpdu"]!;
            var text = ((string?)tpdu["text"])?.Replace("\n", "\\n").Replace("\r", "\\r");
            return ((string?)(tpdu["from"] ?? tpdu["to"]), text);
        }
    }

    [Test]
    public void A_mutated_message_gives_a_reencoding_or_an_error_and_never_both()
    {
        var random = new Random(29002);
        foreach (var message in CorpusMessage.All())
        {
            for (var round = 0; round < 30; round++)
            {
                var mutant = message.Bytes[..(round % 10 == 0 ? random.Next(1, message.Bytes.Length) : ^0)];
                for (var change = 0; change <= round % 3; change++)
                {
                    mutant[random.Next(mutant.Length)] = (byte)random.Next(round % 2 == 0 ? 8 : 256);
                }

                var json = Describe(message, mutant);

                Assert.That(json.ContainsKey("error"), Is.Not.EqualTo(json.ContainsKey("reencoded")), message.Item.Id);
            }
        }
    }

    private static void AssertEach(string layer, Func<CorpusMessage, IEnumerable<string>> faultsOf)
    {
        var messages = CorpusMessage.Of(layer);
        var faults = messages.SelectMany(message => faultsOf(message).Select(fault => $"{message.Item}: {fault}\n"));

        Assert.That(messages, Is.Not.Empty);
        Assert.That(string.Concat(faults), Is.Empty);
    }

    private static JsonObject Describe(CorpusMessage message, byte[] bytes) =>
        HexLines.Describe(message.Layer, Convert.ToHexString(bytes));

    private static byte[] Reencoded(CorpusMessage message)
    {
        var json = Describe(message, message.Bytes);
        Assert.That((string?)json["error"], Is.Null, message.Item.Id);
        return Convert.FromHexString((string)json["reencoded"]!);
    }

    private static IEnumerable<string> Differences(CorpusMessage message, byte[] bytes)
    {
        var ours = new TsharkFields(HexLines.Decode(message.Layer, bytes));
        return message.Expected
            .Where(each => !ours[each.Field].SequenceEqual(each.Values))
            .Select(each => $"{each.Field} is [{List(ours[each.Field])}], not [{List(each.Values)}]");

        static string List(string[] values) => string.Join(',', values);
    }
}
