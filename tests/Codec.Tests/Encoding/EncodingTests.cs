using SuperChargerMap.MapCodec;
using static SuperChargerMap.Codec.Tests.Wire;

namespace SuperChargerMap.Codec.Tests;

public class EncodingTests
{
    private static readonly AgeIndicator Age = AgeIndicator.Parse("1234");

    [Test]
    public void An_update_that_asks_for_the_data_wraps_the_choice_in_a_constructed_tag() => AssertEncoding(
        Update with
        {
            VlrCapability = new() { SuperChargerSupportedInServingNetworkEntity = new() { SendSubscriberData = true } },
        },
        "30 1e" + Mandatory
        + "a6 04" // vlr-Capability
        + "a3 02" // superChargerSupportedInServingNetworkEntity
        + "80 00"); // sendSubscriberData

    [Test]
    public void Fields_go_in_definition_order_and_not_in_tag_order() => AssertEncoding(
        Update with
        {
            Lmsi = Octets.FromHex("01020304"),
            VlrCapability = new()
            {
                SuperChargerSupportedInServingNetworkEntity = new() { SubscriberDataStored = Age },
            },
            InformPreviousNetworkEntity = true,
            VGmlcAddress = Octets.FromHex("047f000001"),
        },
        "30 2f" + Mandatory
        + "8a 04 01020304" // lmsi [10]
        + "a6 06 a3 04 81 02 1234" // vlr-Capability [6] with subscriberDataStored
        + "8b 00" // informPreviousNetworkEntity [11]
        + "82 05 047f000001"); // v-gmlc-Address [2]

    [Test]
    public void The_hlr_gives_the_age_without_a_choice_around_it() =>
        AssertEncoding(new InsertSubscriberDataArg { SuperChargerSupportedInHlr = Age }, "30 04 9b 02 1234");

    [Test]
    public void A_tag_number_above_30_takes_a_second_octet() => AssertEncoding(
        new InsertSubscriberDataArg { IcsIndicator = true, LmuIndicator = true, VplmnLipaAllowed = true },
        "30 08"
        + "95 00" // lmu-Indicator [21]
        + "94 01 ff" // ics-Indicator [20]
        + "9f 25 00"); // vplmnLIPAAllowed [37]

    [Test]
    public void A_record_carries_the_tag_of_its_own_definition() => AssertEncoding(
        new CancelLocationArg
        {
            Identity = new() { Imsi = Update.Imsi },
            CancellationType = CancellationType.UpdateProcedure,
        },
        "a3 0d" // [3] SEQUENCE
        + "04 08 00010121436587f9" // identity: imsi
        + "0a 01 00"); // updateProcedure

    [TestCase(3, "30 03 80 01 03")]
    [TestCase(128, "30 04 80 02 0080")]
    [TestCase(-1, "30 03 80 01 ff")]
    public void An_enumerated_value_survives_with_or_without_a_name(int number, string hex) =>
        AssertEncoding(new AbsentSubscriberParam { AbsentSubscriberReason = (AbsentSubscriberReason)number }, hex);

    [Test]
    public void A_bit_string_counts_its_unused_bits() => AssertEncoding(
        new VlrCapability { SupportedCamelPhases = BitString.Of(SupportedCamelPhasesBits.Phase1, 2) },
        "30 04 80 02 05 a0");

    [Test]
    public void A_choice_needs_exactly_one_alternative()
    {
        var both = new SuperChargerInfo { SendSubscriberData = true, SubscriberDataStored = Age };

        Assert.That(Refusal(both), Does.StartWith("SuperChargerInfo: a CHOICE needs exactly one alternative, but 2"));
        Assert.That(Refusal(new SuperChargerInfo()), Does.EndWith("but 0 are set"));
    }

    [Test]
    public void An_unset_value_is_refused_by_name_and_spoils_no_later_encoding()
    {
        Assert.That(Refusal(Update with { Imsi = default }), Is.EqualTo("UpdateLocationArg.imsi: the IMSI is not set"));
        Assert.That(Refusal(new CancelLocationArg { Identity = null! }), Does.StartWith("CancelLocationArg.identity"));
        Assert.That(Refusal(Update with { Unknown = [new(3, [0x04, 0x05])] }), Does.Contain("exactly one BER element"));
        AssertEncoding(Update, Sequence(Mandatory));
    }

    [Test]
    public void Breaches_of_sizes_are_listed_with_their_paths()
    {
        var update = Update with { Lmsi = Octets.FromHex("01"), EplmnList = [[1, 2, 3], [4]], PagingArea = [] };

        Assert.That(Ber.Breaches(update), Is.EqualTo(new[]
        {
            "UpdateLocationArg.lmsi: 1 is outside 4..4",
            "UpdateLocationArg.pagingArea: 0 is outside 1..5",
            "UpdateLocationArg.eplmn-List[1]: 1 is outside 3..3",
        }));
    }

    [Test]
    public void Json_has_the_standards_names_digits_for_numbers_and_hex_for_the_rest()
    {
        var update = Decode<UpdateLocationArg>(Sequence(
            Mandatory
            + "a6 0a 80 02 06c0 81 01 01 9f 63 00" // vlr-Capability: phases 1 and 2, IST command, an unknown [99]
            + "8b 00" // informPreviousNetworkEntity
            + "ad 0a 80 08 2143658709214365" // add-info: imeisv
            + "a3 05 04 03 00f110")); // eplmn-List

        Assert.That(update.ToString(), Is.EqualTo("""
            {"imsi":"001010123456789","msc-Number":"9990002","vlr-Number":"9990003",
            "vlr-Capability":{"supportedCamelPhases":"11","istSupportIndicator":"istCommandSupported",
            "_unknown":["9f6300"]},"informPreviousNetworkEntity":true,"add-info":{"imeisv":"1234567890123456"},
            "eplmn-List":["00f110"]}
            """.ReplaceLineEndings("")));
    }

    private static string Refusal<T>(T value)
        where T : IAsnRecord<T> => Assert.Throws<BerException>(() => Ber.Encode(value))!.Message;
}
