using System.Formats.Asn1;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Node.Decode;

/// <summary>An IMSI, a TMSI or an age indicator whose length or digits the standard does not allow.</summary>
internal sealed record OddIdentity(string Text);

/// <summary>
/// A SEQUENCE that ends before its mandatory elements do, or a record that contains one. A node rejects it (TS 29.002
/// 17.1.2), but whoever reads a trace wants to see what did arrive.
/// </summary>
/// <param name="Fields">Each value is a decoded one, a partial record, an odd identity or a list of those.</param>
internal sealed record PartialRecord(
    List<(AsnField Field, object Value)> Fields, List<Octets> Unknown, List<string> Missing)
{
    /// <summary>The value of an element as far as it goes, or null if it has any other fault.</summary>
    public static object? Read(AsnType type, ReadOnlyMemory<byte> element)
    {
        try
        {
            return type.DecodeObject(element);
        }
        catch (BerException)
        {
            return Split(element) is [var whole] && type.Matches(whole.Tag) ? ReadParts(type, whole) : null;
        }
    }

    private static object? ReadParts(AsnType type, Part whole)
    {
        if (!whole.Tag.IsConstructed && type.Name is "IMSI" or "TMSI" or "AgeIndicator")
        {
            return new OddIdentity(type.Name == "IMSI" ? Tbcd.Decode(whole.Contents.Span) : Json.Hex(whole.Contents));
        }

        // Only a tag of its own puts a wrapping round a CHOICE.
        var parts = type is { IsChoice: true, Tag: null } ? [whole]
            : whole.Tag.IsConstructed ? Split(whole.Contents)
            : null;
        if (parts is null)
        {
            return null;
        }

        if (type.Item is { } item)
        {
            var items = parts.Select(part => Read(item, part.Encoded)).ToList();
            return items.Contains(null) ? null : items;
        }

        return type.Fields.Count == 0 ? null : ReadFields(type.Fields, parts);
    }

    private static PartialRecord? ReadFields(IEnumerable<AsnField> toCome, List<Part> parts)
    {
        var record = new PartialRecord([], [], []);
        foreach (var part in parts)
        {
            var onward = toCome.SkipWhile(each => each.IsOptional && !each.Type.Matches(part.Tag)).ToList();
            if (onward is not [var field, .. var later])
            {
                record.Unknown.Add(new Octets(part.Encoded));
            }
            else if (Read(field.Type, part.Encoded) is { } value)
            {
                record.Fields.Add((field, value));
                toCome = later;
            }
            else
            {
                return null;
            }
        }

        record.Missing.AddRange(toCome.Where(field => !field.IsOptional).Select(field => field.Name));
        return record.Fields.Count > 0 || record.Missing.Count > 0 ? record : null;
    }

    private static List<Part>? Split(ReadOnlyMemory<byte> rest)
    {
        var parts = new List<Part>();
        try
        {
            while (!rest.IsEmpty)
            {
                var tag = AsnDecoder.ReadEncodedValue(
                    rest.Span, AsnEncodingRules.BER, out var start, out var length, out var size);
                parts.Add(new Part(tag, rest[..size], rest.Slice(start, length)));
                rest = rest[size..];
            }
        }
        catch (AsnContentException)
        {
            return null;
        }

        return parts;
    }

    private sealed record Part(Asn1Tag Tag, ReadOnlyMemory<byte> Encoded, ReadOnlyMemory<byte> Contents);
}
