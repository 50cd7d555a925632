using SuperChargerMap.MapCodec;
using static SuperChargerMap.Codec.Tests.Wire;

namespace SuperChargerMap.Codec.Tests;

public class LeniencyTests
{
    private const string Numbers = "81 05 91990900f2  04 05 91990900f3";

    [TestCase("30 80" + Mandatory + "00 00", TestName = "An_indefinite_length_is_read")]
    [TestCase("30 82 0019  04 81 08 00010121436587f9" + Numbers, TestName = "A_padded_length_is_read")]
    [TestCase(
        "30 20  24 80 04 03 000101 24 07 04 05 21436587f9 00 00" + Numbers,
        TestName = "A_string_in_nested_segments_is_read")]
    public void Other_spellings_are_read_and_written_in_the_shortest_form(string hex) =>
        Assert.That(Ber.Encode(Decode<UpdateLocationArg>(hex)), Is.EqualTo(Bytes(Sequence(Mandatory))));

    [TestCase("02 03 000004", 4)]
    [TestCase("02 0a 00000000000000000080", 128)]
    [TestCase("02 06 ffffffffffff", -1)]
    public void An_integer_may_have_redundant_octets_and_be_out_of_range(string hex, int value) =>
        Assert.That(Decode<AbsentSubscriberSmParam>(Sequence(hex)).AbsentSubscriberDiagnosticSm, Is.EqualTo(value));

    [TestCase("80 00", "")]
    [TestCase("80 01 00", "")]
    [TestCase("80 01 07", "")]
    [TestCase("80 02 06 ff", "11")] // dirty padding
    [TestCase("80 04 00 800001", "100000000000000000000001")] // at most 16 bits are allowed
    [TestCase("a0 08 03 02 00 80 03 02 06 40", "1000000001")] // in segments
    public void Any_readable_bit_string_is_read(string hex, string bits) =>
        Assert.That(Decode<VlrCapability>(Sequence(hex)).SupportedCamelPhases?.ToString(), Is.EqualTo(bits));

    [Test]
    public void Unknown_elements_anywhere_are_kept_and_go_back_in_place()
    {
        string hex = Sequence(
            "c1 00" // private, before the first field
            + "04 08 00010121436587f9"
            + "8b 00" // has the tag of a field that cannot come yet
            + Numbers
            + "bf 63 80 05 00 00 00" // [99] of indefinite length
            + "8c 00" // cs-LCS-NotSupportedByUE
            + "8c 00"); // and again
        var update = Decode<UpdateLocationArg>(hex);

        Assert.That(update with { Unknown = [] }, Is.EqualTo(Update with { CsLcsNotSupportedByUe = true }));
        Assert.That(update.Unknown.Select(element => element.Position), Is.EqualTo(new[] { 0, 1, 3, 8 }));
        AssertEncoding(update, hex);
    }

    [Test]
    public void A_private_container_is_relayed_whole()
    {
        string hex = Sequence(Mandatory + "30 0f a0 0d 30 0b  06 03 2a0304  e1 04 c0 02 beef");
        var extension = Decode<UpdateLocationArg>(hex).ExtensionContainer!.PrivateExtensionList![0];

        Assert.That(extension.ExtId, Is.EqualTo(ObjectId.Parse("1.2.3.4")));
        Assert.That(extension.ExtType, Is.EqualTo(Octets.FromHex("e1 04 c0 02 beef")));
        AssertEncoding(Decode<UpdateLocationArg>(hex), hex);
    }

    [TestCase("a3 09 81 07 01020304050607")] // an age of 7 octets
    [TestCase("a3 02 81 00")] // an empty age
    [TestCase("a3 02 85 00")] // no such alternative
    [TestCase("a3 00")] // no alternative
    [TestCase("83 00")] // not constructed
    [TestCase("80 02 09 ff")] // 9 unused bits
    [TestCase("81 05 0100000000")] // an enumerated value of 33 bits
    [TestCase("81 00")] // an enumerated value of no octets
    public void An_optional_value_that_cannot_be_held_is_kept_as_unknown(string element)
    {
        string hex = Sequence(element + "84 00");
        var capability = Decode<VlrCapability>(hex);

        Assert.That(capability with { Unknown = [] }, Is.EqualTo(new VlrCapability { LongFtnSupported = true }));
        AssertEncoding(capability, hex);
    }

    [Test]
    public void A_value_set_in_place_of_one_that_could_not_be_held_is_the_one_that_a_peer_reads()
    {
        var age = AgeIndicator.Parse("1234");
        var relayed = Decode<InsertSubscriberDataArg>("30 02 9b 00") with { SuperChargerSupportedInHlr = age };

        var received = Ber.Decode<InsertSubscriberDataArg>(Ber.Encode(relayed));

        Assert.That(received.SuperChargerSupportedInHlr, Is.EqualTo(age));
    }

    [Test]
    public void An_extensible_choice_keeps_an_alternative_that_it_does_not_know()
    {
        var choice = Decode<Extensible>("9f 63 01 07");

        Assert.That(choice.Unknown.Single().Encoded, Is.EqualTo(Octets.FromHex("9f 63 01 07")));
        AssertEncoding(choice, "9f 63 01 07");
    }

    [TestCase("", "UpdateLocationArg: there is no element")]
    [TestCase("04 00", "UpdateLocationArg: the tag [UNIVERSAL 4] does not begin UpdateLocationArg")]
    [TestCase("30 84 7fffffff", "UpdateLocationArg: the element that begins 30847fff is cut short")]
    [TestCase("30 80" + Mandatory, "UpdateLocationArg: the element that begins 30800408 is cut short")]
    [TestCase("30 18" + Mandatory + "00", "UpdateLocationArg: 1 octets follow the end of the value")]
    [TestCase("30 0a 04 08 00010121436587f9", "UpdateLocationArg.msc-Number: this mandatory element is missing")]
    [TestCase("30 10 04 00" + Numbers, "UpdateLocationArg.imsi: an IMSI must be 1 to 16 digits")]
    [TestCase("30 1a" + Mandatory + "ad 00", "ADD-Info.imeisv: this mandatory element is missing")]
    [TestCase("30 1c" + Mandatory + "a6 02 80 05", "UpdateLocationArg.vlr-Capability: the element that begins 8005")]
    [TestCase("30 1c" + Mandatory + "a3 02 05 00", "UpdateLocationArg.eplmn-List: the tag [UNIVERSAL 5] does not")]
    public void Bad_input_is_refused_with_its_place_and_cause(string hex, string message) => Assert.That(
        () => Decode<UpdateLocationArg>(hex), Throws.TypeOf<BerException>().With.Message.StartsWith(message));

    [Test]
    public void Deep_nesting_in_an_unknown_element_costs_no_stack()
    {
        string nest = Nest("bf 63 80", depth: 100_000);

        var update = Decode<UpdateLocationArg>($"30 80 {Mandatory} {nest} 00 00");

        Assert.That(update.Unknown.Single().Encoded, Is.EqualTo(Octets.FromHex(nest)));
    }

    [Test]
    public void Deep_nesting_in_a_string_is_refused() => Assert.That(
        () => Decode<UpdateLocationArg>($"30 80 {Nest("24 80", depth: 100_000)} {Numbers} 00 00"),
        Throws.TypeOf<BerException>().With.Message.Contains("nested more than 8 deep"));

    private static string Nest(string header, int depth) =>
        string.Concat([.. Enumerable.Repeat(header, depth), .. Enumerable.Repeat("0000", depth)]);

    /// <summary>What the generator makes of CHOICE { known NULL, ... }.</summary>
    private sealed record Extensible(bool Known) : AsnRecord, IAsnRecord<Extensible>
    {
        public static AsnType<Extensible> Syntax { get; } = new ChoiceType<Extensible>(
            "Extensible",
            extensible: true,
            (ref fields) => new(fields.Flag()) { Unknown = fields.Unknown() },
            [Asn.Optional("known", Asn.Null)]);

        internal override AsnType RecordType => Syntax;

        internal override void WriteFields(ref FieldWriter fields) => fields.Flag(Known);
    }
}
