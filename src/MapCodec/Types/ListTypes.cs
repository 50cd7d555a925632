using System.Buffers;
using System.Formats.Asn1;
using System.Text.Json;

namespace SuperChargerMap.MapCodec;

/// <summary>SEQUENCE OF.</summary>
internal class ListType<T>(AsnType<T> item) : AsnType<ValueList<T>>("SEQUENCE OF", Asn1Tag.Sequence)
{
    public override AsnType Item => item;

    internal override ValueList<T> Read(in BerElement element)
    {
        ReadOnlyMemory<byte> rest = element.ConstructedContents();
        var items = new T[CountElements(rest)];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = ReadItem(ref rest);
        }

        return new ValueList<T>(items);
    }

    internal override void Write(AsnWriter writer, ValueList<T> value, Asn1Tag tag)
    {
        writer.PushSequence(tag);
        foreach (T each in value.Span)
        {
            item.Write(writer, each);
        }

        writer.PopSequence(tag);
    }

    internal override IEnumerable<string> Breaches(object value, string path) => base.Breaches(value, path)
        .Concat(((ValueList<T>)value).SelectMany((each, index) => item.Breaches(each!, $"{path}[{index}]")));

    protected virtual T ReadItem(ref ReadOnlyMemory<byte> rest)
    {
        BerElement element = BerElement.Read(ref rest);
        return item.Accepts(element.Tag) ? item.Read(element) : throw new BerException(item.WrongTag(element));
    }

    private protected override void WriteJsonValue(Utf8JsonWriter json, ValueList<T> value)
    {
        json.WriteStartArray();
        foreach (T each in value.Span)
        {
            item.WriteJson(json, each!);
        }

        json.WriteEndArray();
    }

    private protected override long? Measure(ValueList<T> value) => value.Count;

    /// <summary>A damaged tail counts as one.</summary>
    private static int CountElements(ReadOnlyMemory<byte> rest)
    {
        int count = 0;
        while (!rest.IsEmpty && BerElement.TryRead(ref rest, out _))
        {
            count++;
        }

        return rest.IsEmpty ? count : count + 1;
    }
}

/// <summary>
/// SEQUENCE OF ANY. A damaged tail becomes the last item, so that TCAP can act on the components before it and
/// reject that one (Q.774 3.2.2.2).
/// </summary>
internal sealed class OpenListType() : ListType<Octets>(Asn.Any)
{
    internal override void Write(AsnWriter writer, ValueList<Octets> value, Asn1Tag tag)
    {
        int length = 0;
        foreach (Octets each in value.Span)
        {
            length += each.Length;
        }

        byte[] contents = ArrayPool<byte>.Shared.Rent(length);
        Span<byte> free = contents;
        foreach (Octets each in value.Span)
        {
            each.Span.CopyTo(free);
            free = free[each.Length..];
        }

        writer.WriteContents(tag.AsConstructed(), contents.AsSpan(0, length));
        ArrayPool<byte>.Shared.Return(contents);
    }

    protected override Octets ReadItem(ref ReadOnlyMemory<byte> rest) =>
        new(BerElement.TryRead(ref rest, out BerElement element) ? element.Encoded : rest);
}
