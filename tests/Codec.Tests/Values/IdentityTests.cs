using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Codec.Tests;

public class IdentityTests
{
    [TestCase("001010000000001")]
    [TestCase("00101000000000")]
    [TestCase("999999")]
    public void An_imsi_keeps_its_leading_and_trailing_zeros(string digits)
    {
        var imsi = Imsi.Parse(digits);

        Assert.That(imsi.ToString(), Is.EqualTo(digits));
        Assert.That(imsi.Length, Is.EqualTo(digits.Length));
        Assert.That(Imsi.Unpack(imsi.Packed), Is.EqualTo(imsi));
    }

    [TestCase("")]
    [TestCase("00101")]
    [TestCase("0010100000000012")]
    [TestCase("00101000000000a")]
    [TestCase("00101000000000\u0663")]
    public void A_bad_imsi_is_refused_with_the_rule(string text) => Assert.That(
        () => Imsi.Parse(text),
        Throws.TypeOf<FormatException>().With.Message.Contains($"\"{text}\" is not an IMSI: give 6 to 15 digits"));

    [Test]
    public void Imsis_sort_in_digit_order_whatever_their_length()
    {
        string[] sorted = ["001010", "0010100", "001010000000001", "00101001", "001011", "999999999999999"];

        Assert.That(sorted.Reverse().Select(Imsi.Parse).Order().Select(imsi => imsi.ToString()), Is.EqualTo(sorted));
    }

    [TestCase("", true)]
    [TestCase("00101", true)]
    [TestCase("0010123", true)]
    [TestCase("00102", false)]
    [TestCase("00101230", false)]
    public void A_prefix_is_matched_digit_by_digit(string prefix, bool matches) =>
        Assert.That(Imsi.Parse("0010123").StartsWith(prefix), Is.EqualTo(matches));

    [TestCase("00 01 01 21 43 65 87 f9", "001010123456789")]
    [TestCase("00 01 01 21 43 65 87 ff", "00101012345678")]
    [TestCase("00 01 01 21 43 65 87 09", "0010101234567890")]
    [TestCase("00 f1 01", null)]
    [TestCase("00 01 01 21 43 65 87 09 f1", null)]
    [TestCase("ff ff ff", null)]
    public void An_imsi_on_the_wire_is_one_run_of_digits(string hex, string? digits) =>
        Assert.That(Imsi.FromTbcd(Octets.FromHex(hex).Span)?.ToString(), Is.EqualTo(digits));

    [Test]
    public void Tbcd_puts_the_first_digit_in_the_low_half_and_pads_with_ones()
    {
        Assert.That(Tbcd.Encode("12*#a"), Is.EqualTo(Octets.FromHex("21 ba fc")));
        Assert.That(Tbcd.Decode([0x21, 0xBA, 0xFC]), Is.EqualTo("12*#a"));
        Assert.That(() => Tbcd.Encode("1+"), Throws.TypeOf<FormatException>().With.Message.Contains("'+'"));
    }

    [Test]
    public void A_number_becomes_an_international_isdn_address()
    {
        AddressString address = NodeNumber.Parse("9990001");

        Assert.That(address.Octets, Is.EqualTo(Octets.FromHex("91 99 09 00 f1")));
        Assert.That((address.Nature, address.Plan), Is.EqualTo((AddressNature.International, NumberingPlan.Isdn)));
        Assert.That(address, Is.EqualTo(AddressString.Parse("9990001")));
    }

    [TestCase("91 99 09 00 f1", "9990001")]
    [TestCase("81 99 09", "9990")]
    [TestCase("a1 99 09", null)] // national
    [TestCase("91 99 fa", null)] // a star
    [TestCase("91 11 11 11 11 11 11 11 11", null)] // 16 digits
    [TestCase("91", null)]
    [TestCase("", null)]
    public void Only_an_e164_address_gives_a_number(string hex, string? digits)
    {
        var address = new AddressString(Octets.FromHex(hex));

        Assert.That(Msisdn.From(address)?.ToString(), Is.EqualTo(digits));
        Assert.That(NodeNumber.From(address)?.ToString(), Is.EqualTo(digits));
    }

    [Test]
    public void An_imsi_as_a_dialogue_reference_has_the_land_mobile_plan() =>
        Assert.That(AddressString.Of(Imsi.Parse("0010123")).Octets, Is.EqualTo(Octets.FromHex("96 00 01 21 f3")));

    [Test]
    public void A_tmsi_is_written_as_eight_hex_digits()
    {
        Assert.That(new Tmsi(0xABCDE).ToString(), Is.EqualTo("000abcde"));
        Assert.That(Tmsi.Parse("FF0abcde").Value, Is.EqualTo(0xFF0ABCDE));
        Assert.That(Tmsi.TryParse("abcde", out _), Is.False);
    }

    [Test]
    public void Ages_that_differ_only_in_length_are_different()
    {
        Assert.That(AgeIndicator.Parse("0001"), Is.Not.EqualTo(AgeIndicator.Parse("01")));
        Assert.That(AgeIndicator.Parse("0001").ToString(), Is.EqualTo("0001"));
        Assert.That(AgeIndicator.TryParse("01020304050607", out _), Is.False);
        Assert.That(AgeIndicator.TryParse("", out _), Is.False);
    }

    [Test]
    public void A_drawn_age_has_six_octets_that_all_vary()
    {
        var random = new Random(1);
        var ages = Enumerable.Range(0, 100).Select(_ => Octets.FromHex(AgeIndicator.Draw(random).ToString())).ToList();

        Assert.That(ages.Select(age => age.Length), Is.All.EqualTo(6));
        Assert.That(Enumerable.Range(0, 6).Select(i => ages.DistinctBy(age => age[i]).Count()), Is.All.GreaterThan(50));
    }
}
