using System.Formats.Asn1;
using System.Text.Json;

namespace SuperChargerMap.MapCodec;

/// <summary>The limits of a SIZE or range constraint, both included.</summary>
public readonly record struct AsnBounds(long Min, long Max);

/// <summary>A field of a SEQUENCE or an alternative of a CHOICE, under the standard's name.</summary>
public sealed record AsnField(string Name, AsnType Type, bool IsOptional);

/// <summary>The description and the codec of an ASN.1 type.</summary>
public abstract class AsnType
{
    private protected AsnType(string name, Asn1Tag? tag)
    {
        Name = name;
        Tag = tag;
    }

    /// <summary>The name in the module, or that of the built-in type.</summary>
    public string Name { get; private protected set; }

    /// <summary>The outermost tag. An untagged CHOICE and an open type have none.</summary>
    public Asn1Tag? Tag { get; }

    /// <summary>The range of an integer, or the size of a string or list.</summary>
    public AsnBounds? Bounds { get; private protected set; }

    /// <summary>The C# type of the values.</summary>
    public abstract Type ValueType { get; }

    /// <summary>The fields of a SEQUENCE or the alternatives of a CHOICE.</summary>
    public virtual IReadOnlyList<AsnField> Fields => [];

    /// <summary>The type of the items of a SEQUENCE OF.</summary>
    public virtual AsnType? Item => null;

    /// <summary>The type without the tags that were put on it.</summary>
    public virtual AsnType Untagged => this;

    public virtual bool IsChoice => false;

    public abstract object DecodeObject(ReadOnlyMemory<byte> encoded);

    public abstract byte[] EncodeObject(object value);

    public abstract void WriteJson(Utf8JsonWriter json, object value);

    /// <summary>The sizes and ranges that the value breaks, each with the path to it.</summary>
    public IEnumerable<string> Breaches(object value) => Breaches(value, Name);

    public override string ToString() => Name;

    internal abstract IEnumerable<string> Breaches(object value, string path);

    /// <summary>Whether the tag announces a value of this type.</summary>
    public bool Matches(Asn1Tag tag) => Tag is Asn1Tag own ? own.HasSameClassAndValue(tag) : MatchesUntagged(tag);

    /// <summary>Whether the tag can be read as this type in a place where nothing else may stand.</summary>
    internal virtual bool Accepts(Asn1Tag tag) => Matches(tag);

    private protected virtual bool MatchesUntagged(Asn1Tag tag) => true;
}

/// <summary>An ASN.1 type whose values are of the C# type <typeparamref name="T"/>.</summary>
public abstract class AsnType<T> : AsnType
{
    private protected AsnType(string name, Asn1Tag? tag)
        : base(name, tag)
    {
    }

    public sealed override Type ValueType => typeof(T);

    /// <inheritdoc cref="Ber.Decode"/>
    public T Decode(ReadOnlyMemory<byte> encoded)
    {
        try
        {
            BerElement element = BerElement.ReadWhole(encoded);
            return Accepts(element.Tag) ? Read(element) : throw new BerException(WrongTag(element));
        }
        catch (BerException e) when (e.Locate(this))
        {
            throw;
        }
    }

    /// <inheritdoc cref="Ber.Encode"/>
    public byte[] Encode(T value)
    {
        AsnWriter writer = AsnWriters.Rent();
        Write(writer, value);
        byte[] encoded = writer.Encode();
        AsnWriters.Return(writer);
        return encoded;
    }

    public sealed override object DecodeObject(ReadOnlyMemory<byte> encoded) => Decode(encoded)!;

    public sealed override byte[] EncodeObject(object value) => Encode(Cast(value));

    public sealed override void WriteJson(Utf8JsonWriter json, object value) => WriteJsonValue(json, Cast(value));

    /// <summary>The value that has no elements, if the type has one.</summary>
    internal virtual T? Empty => default;

    /// <summary>Reads an element whose tag has been checked.</summary>
    internal abstract T Read(in BerElement element);

    /// <summary>Writes the value under a tag, which a type that has none ignores.</summary>
    internal abstract void Write(AsnWriter writer, T value, Asn1Tag tag);

    internal void Write(AsnWriter writer, T value) =>
        Write(writer, value ?? throw new BerException("a mandatory value is null"), Tag.GetValueOrDefault());

    internal override IEnumerable<string> Breaches(object value, string path) =>
        Bounds is var (min, max) && Measure(Cast(value)) is long actual && (actual < min || actual > max)
            ? [$"{path}: {actual} is outside {min}..{max}"]
            : [];

    internal string WrongTag(in BerElement element) => $"the tag {element.DescribeTag()} does not begin {Name}";

    /// <summary>This type under the name of an alias, or with a constraint.</summary>
    internal AsnType<T> As(string name, AsnBounds? bounds = null)
    {
        var copy = (AsnType<T>)MemberwiseClone();
        copy.Name = name;
        copy.Bounds = bounds;
        return copy;
    }

    internal AsnType<T> As(string name, long min, long max) => As(name, new AsnBounds(min, max));

    internal AsnType<T> Implicit(int number, TagClass tagClass = TagClass.ContextSpecific) =>
        new ImplicitType<T>(this, new Asn1Tag(tagClass, number));

    internal AsnType<T> Explicit(int number, TagClass tagClass = TagClass.ContextSpecific) =>
        new ExplicitType<T>(this, new Asn1Tag(tagClass, number));

    private protected virtual void WriteJsonValue(Utf8JsonWriter json, T value) =>
        json.WriteStringValue(value!.ToString());

    /// <summary>What <see cref="AsnType.Bounds"/> limits.</summary>
    private protected virtual long? Measure(T value) => null;

    private T Cast(object value) => value is T typed
        ? typed
        : throw new ArgumentException($"{Name} takes a {typeof(T).Name}, not a {value.GetType().Name}.", nameof(value));
}
