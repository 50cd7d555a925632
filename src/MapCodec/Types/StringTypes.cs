using System.Formats.Asn1;
using System.Text;

namespace SuperChargerMap.MapCodec;

internal class OctetsType() : AsnType<Octets>("OCTET STRING", Asn1Tag.PrimitiveOctetString)
{
    internal override Octets Read(in BerElement element) => new(element.StringContents());

    internal override void Write(AsnWriter writer, Octets value, Asn1Tag tag) =>
        writer.WriteOctetString(value.Span, tag);

    private protected override long? Measure(Octets value) => value.Length;
}

/// <summary>A character string. Latin-1 gives every octet a character, so nothing received is lost.</summary>
internal sealed class TextType(string name, UniversalTagNumber number) : AsnType<string>(name, new Asn1Tag(number))
{
    internal override string Read(in BerElement element) => Encoding.Latin1.GetString(element.StringContents().Span);

    internal override void Write(AsnWriter writer, string value, Asn1Tag tag) =>
        writer.WriteContents(tag, Encoding.Latin1.GetBytes(value));

    private protected override long? Measure(string value) => value.Length;
}

internal sealed class BitStringType() : AsnType<BitString>("BIT STRING", Asn1Tag.PrimitiveBitString)
{
    internal override BitString Read(in BerElement element) =>
        element.Tag.IsConstructed ? Join(element.Segments(Asn1Tag.PrimitiveBitString)) : FromContents(element.Contents);

    internal override void Write(AsnWriter writer, BitString value, Asn1Tag tag) =>
        writer.WriteBitString(value.Octets.Span, value.UnusedBits, tag);

    private protected override long? Measure(BitString value) => value.Length;

    /// <summary>The first octet counts the unused bits (X.690 8.6.2). Some stacks omit it in an empty string.</summary>
    private static BitString FromContents(ReadOnlyMemory<byte> contents) => contents.Span switch
    {
        [] or [<= 7] => default,
        [<= 7 and byte unused, ..] => new BitString(new Octets(contents[1..]), ((contents.Length - 1) * 8) - unused),
        _ => throw BerException.Misfit("a BIT STRING has more than 7 unused bits"),
    };

    private static BitString Join(List<ReadOnlyMemory<byte>> segments)
    {
        List<byte> octets = [];
        int length = 0;
        foreach (BitString segment in segments.Select(FromContents))
        {
            if (length % 8 != 0)
            {
                throw BerException.Misfit("only the last segment of a BIT STRING may have unused bits");
            }

            octets.AddRange(segment.Octets.Span);
            length += segment.Length;
        }

        return new BitString(new Octets(octets.ToArray()), length);
    }
}
