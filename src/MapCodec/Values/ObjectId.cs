using System.Formats.Asn1;

namespace SuperChargerMap.MapCodec;

/// <summary>An OBJECT IDENTIFIER, kept as its contents octets so that comparing two needs no text.</summary>
public readonly record struct ObjectId(Octets Contents)
{
    /// <summary>Reads dotted numbers, such as 0.4.0.0.1.0.1.3.</summary>
    public static ObjectId Parse(string dotted)
    {
        var writer = new AsnWriter(AsnEncodingRules.BER);
        try
        {
            writer.WriteObjectIdentifier(dotted);
        }
        catch (ArgumentException e)
        {
            throw new FormatException($"\"{dotted}\" is not an object identifier: give numbers such as 0.4.0.", e);
        }

        return new ObjectId(new Octets(BerElement.ReadWhole(writer.Encode()).Contents));
    }

    /// <summary>Dotted numbers, or hex if the contents are not valid.</summary>
    public override string ToString()
    {
        var writer = new AsnWriter(AsnEncodingRules.BER);
        writer.WriteContents(Asn1Tag.ObjectIdentifier, Contents.Span);
        try
        {
            return AsnDecoder.ReadObjectIdentifier(writer.Encode(), AsnEncodingRules.BER, out _);
        }
        catch (AsnContentException)
        {
            return Contents.ToString();
        }
    }
}
