using System.Formats.Asn1;

namespace SuperChargerMap.MapCodec;

/// <summary>One tag, length and contents (X.690 8.1), as slices of the input.</summary>
public readonly struct BerElement
{
    private const int MaxSegmentDepth = 8;

    private readonly int contentsOffset;
    private readonly int contentsLength;

    private BerElement(Asn1Tag tag, ReadOnlyMemory<byte> encoded, int contentsOffset, int contentsLength)
    {
        Tag = tag;
        Encoded = encoded;
        this.contentsOffset = contentsOffset;
        this.contentsLength = contentsLength;
    }

    public Asn1Tag Tag { get; }

    /// <summary>The whole element.</summary>
    public ReadOnlyMemory<byte> Encoded { get; }

    /// <summary>The contents, without the end mark of an indefinite length.</summary>
    public ReadOnlyMemory<byte> Contents => Encoded.Slice(contentsOffset, contentsLength);

    /// <summary>Takes the first element off <paramref name="rest"/>, which stays as it is if there is none.</summary>
    public static bool TryRead(ref ReadOnlyMemory<byte> rest, out BerElement element)
    {
        element = default;
        try
        {
            // The decoder finds the end of an indefinite length in a loop, so depth costs no stack.
            if (!AsnDecoder.TryReadEncodedValue(
                rest.Span, AsnEncodingRules.BER, out Asn1Tag tag, out int offset, out int length, out int size))
            {
                return false;
            }

            element = new BerElement(tag, rest[..size], offset, length);
            rest = rest[size..];
            return true;
        }
        catch (AsnContentException)
        {
            return false;
        }
    }

    internal static BerElement Read(ref ReadOnlyMemory<byte> rest) => TryRead(ref rest, out BerElement element)
        ? element
        : throw new BerException(rest.IsEmpty
            ? "there is no element"
            : $"the element that begins {Preview(rest)} is cut short or has an invalid tag or length");

    internal static BerElement ReadWhole(ReadOnlyMemory<byte> input)
    {
        BerElement element = Read(ref input);
        return input.IsEmpty ? element : throw new BerException($"{input.Length} octets follow the end of the value");
    }

    /// <summary>The tag in ASN.1 notation.</summary>
    internal string DescribeTag() => Tag.TagClass == TagClass.ContextSpecific
        ? $"[{Tag.TagValue}]"
        : $"[{Tag.TagClass.ToString().ToUpperInvariant()} {Tag.TagValue}]";

    internal ReadOnlyMemory<byte> ConstructedContents() =>
        Tag.IsConstructed ? Contents : throw BerException.Misfit($"{DescribeTag()} must be constructed");

    internal ReadOnlyMemory<byte> PrimitiveContents() =>
        Tag.IsConstructed ? throw BerException.Misfit($"{DescribeTag()} must be primitive") : Contents;

    /// <summary>The contents of an octet or character string, joined if it came in segments (X.690 8.7.3).</summary>
    internal ReadOnlyMemory<byte> StringContents() => Tag.IsConstructed
        ? Segments(Asn1Tag.PrimitiveOctetString).SelectMany(segment => segment.ToArray()).ToArray()
        : Contents;

    /// <summary>The contents of the primitive elements that make up a constructed string.</summary>
    internal List<ReadOnlyMemory<byte>> Segments(Asn1Tag segmentTag)
    {
        List<ReadOnlyMemory<byte>> segments = [];
        AddSegments(segments, segmentTag, depth: 1);
        return segments;
    }

    private static string Preview(ReadOnlyMemory<byte> bytes) =>
        Convert.ToHexStringLower(bytes.Span[..Math.Min(bytes.Length, 4)]);

    private void AddSegments(List<ReadOnlyMemory<byte>> segments, Asn1Tag segmentTag, int depth)
    {
        if (depth > MaxSegmentDepth)
        {
            throw new BerException($"a constructed string is nested more than {MaxSegmentDepth} deep");
        }

        ReadOnlyMemory<byte> rest = Contents;
        while (!rest.IsEmpty)
        {
            BerElement segment = Read(ref rest);
            if (!segment.Tag.HasSameClassAndValue(segmentTag))
            {
                throw BerException.Misfit($"{segment.DescribeTag()} is not a segment of a string");
            }

            if (segment.Tag.IsConstructed)
            {
                segment.AddSegments(segments, segmentTag, depth + 1);
            }
            else
            {
                segments.Add(segment.Contents);
            }
        }
    }
}
