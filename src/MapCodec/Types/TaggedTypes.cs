using System.Formats.Asn1;
using System.Text.Json;

namespace SuperChargerMap.MapCodec;

/// <summary>A type with a tag put on it (X.680 31).</summary>
internal abstract class TaggedType<T> : AsnType<T>
{
    protected TaggedType(AsnType<T> inner, Asn1Tag tag)
        : base(inner.Name, tag)
    {
        Inner = inner;
        Bounds = inner.Bounds;
    }

    public override IReadOnlyList<AsnField> Fields => Inner.Fields;

    public override AsnType? Item => Inner.Item;

    public override AsnType Untagged => Inner.Untagged;

    public override bool IsChoice => Inner.IsChoice;

    internal override T? Empty => Inner.Empty;

    protected AsnType<T> Inner { get; }

    internal override IEnumerable<string> Breaches(object value, string path) => Inner.Breaches(value, path);

    private protected override void WriteJsonValue(Utf8JsonWriter json, T value) => Inner.WriteJson(json, value!);
}

/// <summary>The tag replaces that of the inner type.</summary>
internal sealed class ImplicitType<T>(AsnType<T> inner, Asn1Tag tag) : TaggedType<T>(inner, tag)
{
    internal override T Read(in BerElement element) => Inner.Read(element);

    internal override void Write(AsnWriter writer, T value, Asn1Tag tag)
    {
        if (tag.TagClass != TagClass.Universal)
        {
            Inner.Write(writer, value, tag);
            return;
        }

        // AsnWriter refuses to put a universal tag, such as that of EXTERNAL, on another type.
        AsnWriter scratch = AsnWriters.Rent();
        Inner.Write(scratch, value);
        writer.WriteRetagged(tag, scratch);
        AsnWriters.Return(scratch);
    }
}

/// <summary>The tag wraps the whole element of the inner type.</summary>
internal sealed class ExplicitType<T>(AsnType<T> inner, Asn1Tag tag) : TaggedType<T>(inner, tag)
{
    internal override T Read(in BerElement element)
    {
        ReadOnlyMemory<byte> rest = element.ConstructedContents();
        if (!rest.IsEmpty)
        {
            BerElement wrapped = BerElement.Read(ref rest);
            if (rest.IsEmpty)
            {
                return Inner.Accepts(wrapped.Tag)
                    ? Inner.Read(wrapped)
                    : throw BerException.Misfit(WrongTag(wrapped));
            }
        }

        throw BerException.Misfit($"{element.DescribeTag()} must hold exactly one element");
    }

    internal override void Write(AsnWriter writer, T value, Asn1Tag tag)
    {
        writer.PushSequence(tag);
        Inner.Write(writer, value);
        writer.PopSequence(tag);
    }
}
