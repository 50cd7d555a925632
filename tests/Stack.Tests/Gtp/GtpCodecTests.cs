using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Support;
using static SuperChargerMap.Stack.Tests.Gtp.GtpSamples;

namespace SuperChargerMap.Stack.Tests.Gtp;

public sealed class GtpCodecTests
{
    [Test]
    public async Task Tshark_reads_every_message_with_the_values_that_were_put_in()
    {
        using var folder = new TemporaryFolder();
        using (var capture = new PcapWriter(folder["gtp.pcap"]))
        {
            foreach (var (message, _) in All)
            {
                capture.WriteUdp(DateTimeOffset.UnixEpoch, OldSgsn, NewSgsn, message.Encode());
            }
        }

        var expected = All.Select(sample => sample.Fields.Split(' ')).ToList();
        var fields = expected.SelectMany(pairs => pairs).Select(NameOf).Distinct().ToArray();

        var rows = await Tshark.FieldsAsync(folder["gtp.pcap"], "gtp", fields);

        Assert.That(
            All.Select(sample => sample.Message.Type).Distinct(), Is.EquivalentTo(Enum.GetValues<GtpMessageType>()));
        using (Assert.EnterMultipleScope())
        {
            Assert.That(await Tshark.ComplaintsAsync(folder["gtp.pcap"]), Is.Empty);
            foreach (var (index, pairs) in expected.Index())
            {
                var read = pairs.Select(NameOf).Select(name => $"{name}={rows[index][Array.IndexOf(fields, name)]}");
                Assert.That(read, Is.EquivalentTo(pairs));
            }
        }

        static string NameOf(string pair) => pair.Split('=')[0];
    }

    [Test]
    public void Every_message_is_read_back_as_it_was() => Assert.That(
        All.Select(
            sample => GtpMessage.Decode(sample.Message.Encode())), Is.EqualTo(All.Select(sample => sample.Message)));

    [Test]
    public void An_identification_request_has_the_layout_of_the_standard()
    {
        var expected = Octets.FromHex(
            "32 30 0014 00000000 0007 00 00" // version 1 with a sequence number; type 48; length; TEID 0; sequence 7
            + "03 00 f1 10 0102 03" // routeing area 001-01-258-3
            + "05 c0000001" // P-TMSI
            + "0c 010203"); // P-TMSI signature

        Assert.That(new Octets((Identification with { Sequence = 7 }).Encode()), Is.EqualTo(expected));
    }

    [Test]
    public void Elements_without_a_property_are_kept_in_their_places()
    {
        var bytes = Octets.FromHex("32 14 000f 00000031 0001 00 00" + "01 06" + "14 05" + "ff 0004 7ed9 abcd");

        var message = GtpMessage.Decode(bytes.Memory);

        Assert.That(message.Unknown.Select(element => (int)element.Type), Is.EqualTo([1, 255]));
        Assert.That(new Octets(message.Encode()), Is.EqualTo(bytes));
    }

    [Test]
    public void An_optional_extension_header_and_an_incorrect_optional_element_are_passed_over()
    {
        var bytes = Octets.FromHex(
            "36 15 000a 00000000 0001 00 02" + "01 ffff 00" // MS Info Change Reporting support
            + "01 80");
        var wrongAddress = Octets.FromHex("32 34 000a 00000000 0001 00 00" + "01 80" + "85 0001 00");

        Assert.That(((GtpResponse)GtpMessage.Decode(bytes.Memory)).IsAccepted);
        Assert.That(((SgsnContextAcknowledge)GtpMessage.Decode(wrongAddress.Memory)).SgsnDataAddress, Is.Null);
    }

    [Test]
    [Category("Fuzz")]
    public void Damaged_messages_are_refused_or_can_be_written_again()
    {
        var accepted = new Fuzzer([.. All.Select(sample => sample.Message.Encode())])
            .Run<GtpFormatException>(input => GtpMessage.Decode(input).Encode());

        Assert.That(accepted, Is.InRange(1, Fuzzer.Iterations - 1));
    }
}
