using System.Formats.Asn1;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>One BER element, seen without its type, so that those of a later release are handled like ours.</summary>
/// <param name="Tag">Class and number in one. A context-specific tag is just its number.</param>
internal readonly record struct Element(uint Tag, Octets Whole, Octets Content)
{
    public const uint Integer = Universal | 2;
    public const uint Null = Universal | 5;
    public const uint Sequence = Universal | 16;

    private const int ClassShift = 28;
    private const uint NumberMask = (1 << ClassShift) - 1;
    private const uint ContextClass = (uint)TagClass.ContextSpecific >> 6;
    private const uint Universal = ContextClass << ClassShift;

    public List<Element> Children => ReadAll(Content);

    public Element FirstChild => Read(Content);

    /// <summary>The content as an unsigned number: a code or a small identifier.</summary>
    public uint Number
    {
        get
        {
            uint number = 0;
            foreach (var octet in Content.Span[..Math.Min(Content.Length, 3)])
            {
                number = (number << 8) | octet;
            }

            return number;
        }
    }

    /// <summary>The first octet of the content. In a service code, the others are reserved.</summary>
    public byte Code => Content.IsEmpty ? throw new BerException("A service code is empty.") : Content[0];

    public bool HasChild(uint tag)
    {
        for (var rest = Content; !rest.IsEmpty;)
        {
            var child = Read(rest);
            if (child.Tag == tag)
            {
                return true;
            }

            rest = new Octets(rest.Memory[child.Whole.Length..]);
        }

        return false;
    }

    public static Element Read(Octets octets)
    {
        try
        {
            if (AsnDecoder.TryReadEncodedValue(
                    octets.Span, AsnEncodingRules.BER, out var tag, out var start, out var length, out var size)
                && tag.TagValue <= NumberMask)
            {
                var id = ((((uint)tag.TagClass >> 6) ^ ContextClass) << ClassShift) | (uint)tag.TagValue;
                var (whole, content) = (octets.Memory[..size], octets.Memory.Slice(start, length));
                return new Element(id, new Octets(whole), new Octets(content));
            }
        }
        catch (AsnContentException)
        {
            // Despite its name, the method throws on a fault inside an indefinite length.
        }

        throw new BerException("The subscriber data holds an element that is not BER.");
    }

    public static List<Element> ReadAll(Octets octets)
    {
        var elements = new List<Element>();
        for (var rest = octets; !rest.IsEmpty; rest = new Octets(rest.Memory[elements[^1].Whole.Length..]))
        {
            elements.Add(Read(rest));
        }

        return elements;
    }

    /// <summary>Encodes a constructed element around members that are already encoded.</summary>
    public static Octets Wrap(uint tag, params List<Octets> members)
    {
        var length = Size(members);
        Span<byte> header = stackalloc byte[12];
        var tagClass = (TagClass)(((tag >> ClassShift) ^ ContextClass) << 6);
        var used = new Asn1Tag(tagClass, (int)(tag & NumberMask), isConstructed: true).Encode(header);
        var lengthOctets = length < 0x80 ? 0 : (int.Log2(length) / 8) + 1;
        header[used++] = (byte)(lengthOctets == 0 ? length : 0x80 | lengthOctets);
        for (var place = lengthOctets - 1; place >= 0; place--)
        {
            header[used++] = (byte)(length >> (8 * place));
        }

        return Join(header[..used], members);
    }

    public static Octets Join(params List<Octets> elements) => Join([], elements);

    private static Octets Join(ReadOnlySpan<byte> header, List<Octets> elements)
    {
        var joined = new byte[header.Length + Size(elements)];
        header.CopyTo(joined);
        var used = header.Length;
        foreach (var element in elements)
        {
            element.Span.CopyTo(joined.AsSpan(used));
            used += element.Length;
        }

        return new Octets(joined);
    }

    private static int Size(List<Octets> elements)
    {
        var size = 0;
        foreach (var element in elements)
        {
            size += element.Length;
        }

        return size;
    }
}
