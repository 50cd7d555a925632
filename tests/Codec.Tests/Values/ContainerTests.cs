using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Codec.Tests;

public class ContainerTests
{
    [Test]
    public void Octets_and_lists_are_compared_by_content()
    {
        HashSet<ValueList<Octets>> lists = [[[1, 2], []], [Octets.FromHex("01 02"), default], [[1, 2]]];

        Assert.That(lists.Select(list => list.ToString()), Is.EquivalentTo(new[] { "[0102, ]", "[0102]" }));
    }

    [TestCase("5ec2e")]
    [TestCase("5ec2eg")]
    public void Bad_hex_is_refused_without_being_repeated(string text) =>
        Assert.That(() => Octets.Parse(text), Throws.TypeOf<FormatException>().With.Message.Not.Contains(text));

    [Test]
    public void Bit_zero_is_the_highest_bit_of_the_first_octet()
    {
        var bits = BitString.Of(0, 9);

        Assert.That(bits.Octets, Is.EqualTo(Octets.FromHex("80 40")));
        Assert.That(bits.ToString(), Is.EqualTo("1000000001"));
        Assert.That(bits[100], Is.False);
    }

    [Test]
    public void Padding_lengthens_a_bit_string_but_never_cuts_it()
    {
        Assert.That(BitString.Of(1).PaddedTo(9).ToString(), Is.EqualTo("010000000"));
        Assert.That(BitString.Of(3).PaddedTo(2).ToString(), Is.EqualTo("0001"));
    }

    [Test]
    public void An_object_identifier_is_read_and_shown_in_dotted_form()
    {
        var name = ObjectId.Parse("0.0.17.773.1.1.1");

        Assert.That(name.Contents, Is.EqualTo(Octets.FromHex("00 11 86 05 01 01 01")));
        Assert.That(name.ToString(), Is.EqualTo("0.0.17.773.1.1.1"));
        Assert.That(new ObjectId([0x86]).ToString(), Is.EqualTo("86"));
        Assert.That(() => ObjectId.Parse("0..1"), Throws.TypeOf<FormatException>());
    }
}
