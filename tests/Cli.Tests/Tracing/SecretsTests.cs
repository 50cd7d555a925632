using System.Net;
using SuperChargerMap.Cli.Tests.Decode;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node.Tracing;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;
using static SuperChargerMap.Cli.Tests.Decode.Messages;

namespace SuperChargerMap.Cli.Tests.Tracing;

/// <summary>The blanking of keys and vectors. Every octet of a secret here is ee.</summary>
public class SecretsTests
{
    private const string Imsi = "00010100000000f1";

    private static readonly string Rand = Secret(16);
    private static readonly string Triplet = Rand + Secret(4) + Secret(8);
    private static readonly string Triplets = Tlv("30", Triplet) + Tlv("30", Triplet);
    private static readonly string Quintuplet = Tlv("30", Rand + Secret(8) + Secret(16) + Secret(16) + Secret(16));
    private static readonly string FiveQuintuplets =
        Tlv("a3", Tlv("a1", string.Concat(Enumerable.Repeat(Quintuplet, 5))));

    [Test]
    public async Task Tshark_reads_zeros_in_every_version_and_finds_nothing_malformed()
    {
        var eps = Tlv("a2", Tlv("30", Rand + Secret(8) + Secret(16) + Secret(32)));
        var keysInUse = Tlv("a2", Tlv("a1", Secret(16) + Secret(16) + "040101"));
        var resynchronise = Tlv("30", Tlv("80", Imsi) + "020101" + Tlv("30", Rand + Secret(14)));
        byte[][] messages =
        [
            .. Answered(1, 14, 1, 9, Tlv("30", Tlv("80", Imsi) + "30030a0101"), Tlv("30", Tlv("a1", Triplet))),
            .. Answered(2, 14, 2, 56, Tlv("04", Imsi), Tlv("30", Triplets)),
            .. Answered(3, 14, 3, 56, resynchronise, Tlv("a3", Tlv("a0", Triplets) + eps)),
            .. Answered(4, 14, 3, 56, resynchronise, FiveQuintuplets),
            .. Answered(5, 15, 2, 55, "040401020304", Tlv("30", Tlv("04", Imsi) + Tlv("30", Triplets))),
            .. Answered(6, 15, 3, 55, "3006040401020304", Tlv("a3", Tlv("04", Imsi) + keysInUse)),
            .. Answered(7, 39, 3, 15, Tlv("30", Tlv("04", Imsi) + "0a0100" + Rand), "3000"),
        ];
        string[] names = ["rand", "sres", "kc", "xres", "ck", "ik", "autn", "auts", "kasme"];
        string[] fields = [.. names.Select(name => $"gsm_map.ms.{name}"), "gsm_old.rand", "gsm_old.sres", "gsm_old.kc"];
        using var folder = new TemporaryFolder();
        var sent = Capture(folder["sent.pcap"], messages);
        var before = await Tshark.FieldsAsync(sent, "gsm_map", ["e212.imsi", .. fields]);

        var blanked = Blank(messages);
        await File.WriteAllBytesAsync(folder["trace.pcap"], PcapOf(blanked));

        var after = await Tshark.FieldsAsync(folder["trace.pcap"], "gsm_map", ["e212.imsi", .. fields]);
        Assert.That(before, Has.Length.EqualTo(14));
        Assert.That(fields.Where((_, index) => before.All(row => row[index + 1] == "")), Is.Empty);
        Assert.That(after, Is.EqualTo(before.Select(row => row.Select(cell => cell.Replace('e', '0')))));
        Assert.That(await Tshark.ComplaintsAsync(folder["trace.pcap"]), Is.Empty);
        Assert.That(blanked.Max(message => message.Step.Segments), Is.EqualTo(3));
        Assert.That(Shown(blanked), Does.Not.Contain("eeee").And.Contain("001010000000001"));
    }

    [TestCase(9, "3012 8410 eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee", TestName = "The Ki of version 1")]
    [TestCase(56, "a318 a016 3014 2408 0402eeee 0402eeee 0402eeee 0404eeeeeeee", TestName = "A string in pieces")]
    [TestCase(56, "a30a a008 3006 0404eeeeeeee", TestName = "A vector that is cut short")]
    [TestCase(56, "a30a a008 3006 eeeeeeeeeeee", TestName = "A vector that is not BER")]
    [TestCase(56, "a308 a906 0404eeeeeeee", TestName = "An element of a later release")]
    [TestCase(120, "3006 8004eeeeeeee", TestName = "An unknown operation")]
    public void What_may_be_a_secret_is_blanked(int code, string result)
    {
        var blanked = Blank(Answered(1, 14, code == 9 ? 1 : 3, code, Tlv("04", Imsi), result));

        Assert.That(blanked, Has.Count.EqualTo(2));
        Assert.That(Shown(blanked) + Convert.ToHexStringLower(PcapOf(blanked)), Does.Not.Contain("eeee"));
    }

    [Test]
    public void A_segment_whose_message_is_never_whole_is_not_kept()
    {
        var messages = Answered(1, 14, 3, 56, Tlv("30", Tlv("80", Imsi) + "020105"), FiveQuintuplets);

        Assert.That(Blank(messages[..^1]).Select(message => message.Step.Kind), Is.EqualTo(new[] { TcapKind.Begin }));
    }

    [Test]
    public void Other_stacks_messages_lose_their_secrets_and_those_without_any_stay_as_they_are()
    {
        var withSecrets = 0;
        foreach (var message in CorpusMessage.Of("map-arg", "map-res", "map-err"))
        {
            var sent = message.InM3ua(message.Bytes);
            var kept = Convert.ToHexStringLower(Blank([sent]).Single().Whole.Carriers.Single().Message.Payload.Span);
            var secrets = message.Item.Expect
                .Where(field => field.Key.Split('.')[^1] is "rand" or "sres" or "autn" or "auts")
                .SelectMany(field => field.Value)
                .Where(value => value.Any(digit => digit != '0'))
                .ToList();
            withSecrets += Math.Sign(secrets.Count);

            Assert.That(secrets.Where(kept.Contains), Is.Empty, message.Item.Id);
            if (message.Item.Opcode is not (9 or 15 or 55 or 56))
            {
                Assert.That(kept, Is.EqualTo(Convert.ToHexStringLower(sent)), message.Item.Id);
            }
        }

        Assert.That(withSecrets, Is.GreaterThan(3));
    }

    private static string Secret(int octets) => Tlv("04", new string('e', 2 * octets));

    private static string Tlv(string tag, string contents) => (contents.Length / 2) switch
    {
        < 0x80 and var length => $"{tag}{length:x2}{contents}",
        var length => $"{tag}82{length:x4}{contents}",
    };

    /// <summary>A request and its answer, which comes in XUDT segments if it is long.</summary>
    private static byte[][] Answered(byte id, int arc, int version, int code, string argument, string result)
    {
        var invoke = Invoke(code, Octets.FromHex(argument));
        var begin = ToHlr(Begin(id, version == 1 ? default(Octets?) : Request(arc, version), invoke));
        var parts = End(id, Result(code, Octets.FromHex(result))).Chunk(200).ToList();
        return parts is [var whole] ? [begin, ToVlr(whole)] : [begin, .. parts.Select(Segment)];

        byte[] Segment(byte[] part, int index)
        {
            var segmentation = new Segmentation(First: index == 0, InSequence: true, parts.Count - 1 - index, id);
            var packet = new SccpPacket(SccpMessageType.Xudt, VlrTitle, HlrTitle, part);
            return Data(1, 2, (packet with { OptionalParameters = [segmentation.ToParameter()] }).Encode());
        }
    }

    private static List<StepMessage> Blank(byte[][] messages)
    {
        var reader = new LadderReader { BlanksSecrets = true };
        var (from, to) = (IPEndPoint.Parse("127.0.0.1:2906"), IPEndPoint.Parse("127.0.0.1:2905"));
        var captured = messages.Select(message =>
            new CapturedMessage(0, DateTimeOffset.UnixEpoch, from, to, CapturedProtocol.M3ua, 1, message.ToArray()));
        return [.. captured.Select(reader.TryRead).OfType<StepMessage>()];
    }

    private static byte[] PcapOf(List<StepMessage> messages) =>
        PcapWriter.Encode(messages.SelectMany(each => each.Whole.Carriers).Select(each => each.Message)).ToArray();

    private static string Shown(List<StepMessage> messages) => System.Text.Json.JsonSerializer.Serialize(
        messages.Select(message => MessageView.Of(message, number: 1, new PointCode(1))));
}
