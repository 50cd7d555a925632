using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Support;

namespace SuperChargerMap.Stack.Tests.Sccp;

public class SccpCodecTests
{
    [Test]
    public void A_udt_is_laid_out_as_q713_says()
    {
        var called = SccpAddress.E214("99901123", Subsystem.Hlr);
        var packet = SccpRig.Udt(called) with { ProtocolClass = 1 };

        Assert.That(packet.Encode(), Is.EqualTo(Hex(
            "09 81" + // UDT; class 1, return on error
            "03 0c 15" + // pointers
            "09 12 06 00 72 04 99 09 11 32" + // route on title, SSN 6, type 0, E.214 and even, international
            "09 12 07 00 11 04 99 09 20 01" + // the same with SSN 7, E.164 and odd
            "03 00 01 02")));
    }

    [Test]
    public void A_long_message_has_pointers_that_count_from_their_second_octet()
    {
        var encoded = Hex(
            "13 01 0f" + // LUDT, class 1, 15 hops
            "0700 0800 0900 0b00" + // pointers, low octet first
            "02 42 06 02 42 07" + // two addresses with only an SSN
            "0200 aabb" + // data, with a length of two octets
            "12 01 03 f3 02 1234 00"); // importance, an unknown parameter, the end

        var packet = SccpPacket.Decode(encoded);

        Assert.That(packet.Data.ToArray(), Is.EqualTo(Hex("aabb")));
        Assert.That(packet.OptionalParameters.Select(each => each.Name), Is.EqualTo(Hex("12 f3")));
        Assert.That(packet.Encode(), Is.EqualTo(encoded));
    }

    [Test]
    public void Pointers_are_followed_in_any_order()
    {
        var packet = SccpPacket.Decode(Hex("09 00 09 05 01" + "02 aabb" + "02 4207" + "02 4206"));

        Assert.That(packet.Encode(), Is.EqualTo(Hex("09 00 03 05 07" + "02 4206" + "02 4207" + "02 aabb")));
    }

    [Test]
    public void The_optional_part_goes_before_data_that_its_pointer_could_not_pass()
    {
        var segmentation = new Segmentation(First: true, InSequence: false, Remaining: 3, Reference: 0x010203);
        var packet = new SccpPacket(SccpMessageType.Xudt, SccpRig.Hlr, SccpRig.Vlr, SccpRig.Octets(255))
        {
            OptionalParameters = [segmentation.ToParameter()],
        };

        var decoded = SccpPacket.Decode(packet.Encode());

        Assert.That(decoded.Segmentation, Is.EqualTo(segmentation));
        Assert.That(decoded.Data.ToArray(), Is.EqualTo(SccpRig.Octets(255)));
    }

    [TestCase("40", "(no address)")]
    [TestCase("42 08", "SSN 8")]
    [TestCase("41 09 08", "PC 2057")]
    [TestCase("43 09 08 95", "PC 2057 SSN 149")]
    [TestCase("06 06 84 21 03", "123 SSN 6")]
    [TestCase("06 06 04 21 43", "1234 SSN 6")]
    [TestCase("0a 06 09 21 43", "1234 SSN 6")]
    [TestCase("0a 06 09 21 f3", "123 SSN 6")]
    [TestCase("0e 06 00 11 21 03", "123 SSN 6")]
    [TestCase("10 00 72 04 21 cb", "E.214 12bc")]
    [TestCase("53 01 00 07 00 11 04 21 03", "123 PC 1 SSN 7")]
    public void Every_itu_address_form_is_read_and_can_be_made_from_its_parts(string hex, string text)
    {
        var address = SccpAddress.Decode(Hex(hex));

        Assert.That(address.ToString(), Is.EqualTo(text));
        Assert.That(
            SccpAddress.Create(address.Title, address.Subsystem, address.PointCode, address.RoutesOnSubsystem),
            Is.EqualTo(address));
    }

    [TestCase("92 06 00 11 84 21 f3", Description = "national bit, spare bit, filler F")]
    [TestCase("16 06 aa bb", Description = "a spare title indicator")]
    public void An_unusual_address_keeps_its_octets(string hex) =>
        Assert.That(SccpAddress.Decode(Hex(hex)).Encoded.ToArray(), Is.EqualTo(Hex(hex)));

    [TestCase("", "is empty")]
    [TestCase("01 000001 02 02 00 02 4206", "0x01 is not a connectionless one")]
    [TestCase("09 00 03", "inside its header")]
    [TestCase("09 02 03 05 07 024206 024207 01aa", "protocol class 2")]
    [TestCase("09 00 00 05 07 024206 024207 01aa", "pointer to the called party address")]
    [TestCase("09 00 03 05 70 024206 024207 01aa", "pointer to the data")]
    [TestCase("09 00 03 05 07 024206 024207 02aa", "the data runs past the end")]
    [TestCase("09 00 03 05 07 024306 024207 01aa", "indicator 0x43 calls for 4")]
    [TestCase("11 00 0f 04 06 08 09 024206 024207 01aa 10 01 80 00", "segmentation parameter has 1 octets")]
    [TestCase("11 00 0f 04 06 08 09 024206 024207 01aa 12", "optional parameter runs past the end")]
    public void A_malformed_message_is_refused_with_its_fault(string hex, string fault) => Assert.That(
        () => SccpPacket.Decode(Hex(hex)),
        Throws.TypeOf<SccpFormatException>().With.Message.Contains(fault));

    [Test]
    public void A_congestion_message_has_a_sixth_octet()
    {
        var message = new ScmgMessage(ScmgType.SubsystemCongested, Subsystem.Vlr, new PointCode(2057))
        {
            CongestionLevel = 4,
        };

        Assert.That(message.Encode(), Is.EqualTo(Hex("06 07 0908 00 04")));
        Assert.That(ScmgMessage.Decode(message.Encode()), Is.EqualTo(message));
    }

    [Test]
    public void Every_corpus_message_decodes_as_tshark_reads_it_and_so_does_its_reencoding()
    {
        var items = Corpus.Items("sccp");
        Assert.That(items, Is.Not.Empty);
        foreach (var item in items)
        {
            var packet = SccpPacket.Decode(item.Bytes);
            var again = SccpPacket.Decode(packet.Encode());
            var expected = item.Expect
                .Where(field => field.Key.StartsWith("sccp", StringComparison.Ordinal))
                .Select(field => $"{field.Key}={field.Value[0]}");

            Assert.That(Fields(packet), Is.SupersetOf(expected), item.Id);
            Assert.That(Fields(again), Is.EqualTo(Fields(packet)), item.Id);
            Assert.That(again.Data.ToArray(), Is.EqualTo(packet.Data.ToArray()), item.Id);
        }
    }

    private static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", "", StringComparison.Ordinal));

    private static string[] Fields(SccpPacket packet) =>
    [
        $"sccp.message_type=0x{(int)packet.Type:x2}",
        $"sccp.return_cause=0x{(int)packet.ReturnCause:x2}",
        $"sccp.called.ssn={(int?)packet.Called.Subsystem}",
        $"sccp.called.pc={packet.Called.PointCode}",
        $"sccp.called.digits={packet.Called.Digits}",
        $"sccp.calling.ssn={(int?)packet.Calling.Subsystem}",
        $"sccp.calling.pc={packet.Calling.PointCode}",
        $"sccp.calling.digits={packet.Calling.Digits}",
        $"sccp.segmentation.first=0x0{(packet.Segmentation?.First == true ? 1 : 0)}",
        $"sccp.segmentation.remaining=0x{packet.Segmentation?.Remaining:x2}",
        $"sccp.segmentation.slr=0x{packet.Segmentation?.Reference:x6}",
        packet.Called.Subsystem == Subsystem.Management
            ? $"sccpmg.message_type=0x{(int)ScmgMessage.Decode(packet.Data.Span).Type:x2}"
            : "",
    ];
}
