using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Tcap;

namespace SuperChargerMap.Map.Dialogues;

/// <summary>Results that come in Result-Not-Last components (TS 29.002 annex C.2.3).</summary>
internal static class ResultSegments
{
    private const int MaxLength = 16 * 1024;

    /// <summary>
    /// Each segment is a value of the result's type with some of the elements. This joins two of them.
    /// </summary>
    /// <exception cref="BerException">The two are not of one type, or are too long together.</exception>
    public static Octets Join(Octets earlier, Octets later, AsnType? type)
    {
        if (earlier.IsEmpty || later.IsEmpty)
        {
            return earlier.IsEmpty ? later : earlier;
        }

        if (earlier[0] != later[0] || earlier.Length + later.Length > MaxLength)
        {
            throw new BerException($"its segments are not parts of one value of at most {MaxLength} octets");
        }

        // The sender may share the fields out in any way, but a SEQUENCE has them in the order of its definition.
        var fields = type?.Untagged.Fields ?? [];
        byte[] contents =
        [
            .. ElementsOf(earlier).Concat(ElementsOf(later))
                .OrderBy(element => fields.TakeWhile(field => !field.Type.Matches(element.Tag)).Count())
                .SelectMany(element => element.Encoded.ToArray()),
        ];
        var joined = new byte[Element.SizeOf(contents.Length)];
        contents.CopyTo(Element.WriteHeader(joined, earlier[0], contents.Length));
        return new Octets(joined);
    }

    private static IEnumerable<BerElement> ElementsOf(Octets segment)
    {
        var rest = segment.Memory;
        if (!BerElement.TryRead(ref rest, out var sequence) || !sequence.Tag.IsConstructed)
        {
            throw new BerException("a segment is not a sequence");
        }

        for (rest = sequence.Contents; !rest.IsEmpty;)
        {
            yield return BerElement.TryRead(ref rest, out var element)
                ? element
                : throw new BerException("an element of a segment is cut short");
        }
    }
}
