using System.Formats.Asn1;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace SuperChargerMap.MapCodec;

/// <summary>NULL. Only its presence counts, so contents are ignored.</summary>
internal sealed class NullType() : AsnType<bool>("NULL", Asn1Tag.Null)
{
    internal override bool Read(in BerElement element) => true;

    internal override void Write(AsnWriter writer, bool value, Asn1Tag tag) => writer.WriteNull(tag);

    private protected override void WriteJsonValue(Utf8JsonWriter json, bool value) => json.WriteBooleanValue(true);
}

internal sealed class BooleanType() : AsnType<bool>("BOOLEAN", Asn1Tag.Boolean)
{
    internal override bool Read(in BerElement element) => element.PrimitiveContents().Span is [byte octet]
        ? octet != 0
        : throw BerException.Misfit("a BOOLEAN must have one octet");

    internal override void Write(AsnWriter writer, bool value, Asn1Tag tag) => writer.WriteBoolean(value, tag);

    private protected override void WriteJsonValue(Utf8JsonWriter json, bool value) => json.WriteBooleanValue(value);
}

internal sealed class IntegerType<T>() : AsnType<T>("INTEGER", Asn1Tag.Integer)
    where T : struct, IBinaryInteger<T>
{
    // Unlike AsnDecoder, this accepts redundant leading octets, which some stacks send.
    internal override T Read(in BerElement element) =>
        element.PrimitiveContents().Span is { IsEmpty: false } octets
        && T.TryReadBigEndian(octets, isUnsigned: false, out T value)
            ? value
            : throw BerException.Misfit($"a number of {element.Contents.Length} octets is empty or too large");

    internal override void Write(AsnWriter writer, T value, Asn1Tag tag) =>
        writer.WriteInteger(long.CreateChecked(value), tag);

    private protected override void WriteJsonValue(Utf8JsonWriter json, T value) =>
        json.WriteNumberValue(long.CreateChecked(value));

    private protected override long? Measure(T value) => long.CreateChecked(value);
}

/// <summary>ENUMERATED, or INTEGER with named numbers. A value without a name is kept.</summary>
internal sealed class EnumType<T>(string name, Asn1Tag tag, Func<int, string?> nameOf) : AsnType<T>(name, tag)
    where T : struct, Enum
{
    internal override T Read(in BerElement element) => Unsafe.BitCast<int, T>(Asn.Integer.Read(element));

    internal override void Write(AsnWriter writer, T value, Asn1Tag tag)
    {
        // WriteEnumeratedValue would box the value.
        int number = Unsafe.BitCast<T, int>(value);
        Span<byte> octets = stackalloc byte[sizeof(int)];
        new BigInteger(number).TryWriteBytes(octets, out int length, isUnsigned: false, isBigEndian: true);
        writer.WriteContents(tag, octets[..length]);
    }

    private protected override void WriteJsonValue(Utf8JsonWriter json, T value)
    {
        int number = Unsafe.BitCast<T, int>(value);
        if (nameOf(number) is string known)
        {
            json.WriteStringValue(known);
        }
        else
        {
            json.WriteNumberValue(number);
        }
    }
}

internal sealed class ObjectIdType() : AsnType<ObjectId>("OBJECT IDENTIFIER", Asn1Tag.ObjectIdentifier)
{
    internal override ObjectId Read(in BerElement element) => new(new Octets(element.PrimitiveContents()));

    internal override void Write(AsnWriter writer, ObjectId value, Asn1Tag tag) =>
        writer.WriteContents(tag, value.Contents.Span);
}

/// <summary>An open type: any one element, kept whole.</summary>
internal sealed class AnyType() : AsnType<Octets>("ANY", tag: null)
{
    internal override Octets Read(in BerElement element) => new(element.Encoded);

    internal override void Write(AsnWriter writer, Octets value, Asn1Tag tag) => writer.WriteElement(value);
}
