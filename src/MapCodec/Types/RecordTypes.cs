using System.Formats.Asn1;
using System.Text.Json;

namespace SuperChargerMap.MapCodec;

/// <summary>Builds a generated record from its fields.</summary>
internal delegate T ReadFields<T>(ref FieldReader fields);

/// <summary>What SEQUENCE and CHOICE share.</summary>
internal abstract class RecordType<T>(string name, Asn1Tag? tag, ReadFields<T> read, AsnField[] fields)
    : AsnType<T>(name, tag)
    where T : AsnRecord
{
    public override IReadOnlyList<AsnField> Fields => fields;

    internal override IEnumerable<string> Breaches(object value, string path) =>
        ((T)value).PresentFields()
            .SelectMany(entry => entry.Field.Type.Breaches(entry.Value, $"{path}.{entry.Field.Name}"));

    protected T ReadElements(ReadOnlyMemory<byte> elements)
    {
        var reader = new FieldReader(this, fields, elements);
        return read(ref reader);
    }

    /// <summary>Returns the number of elements written.</summary>
    protected int WriteElements(AsnWriter writer, T value)
    {
        var fieldWriter = new FieldWriter(fields, writer, value.Unknown.Span);
        try
        {
            value.WriteFields(ref fieldWriter);
            fieldWriter.Finish();
            return fieldWriter.Written;
        }
        catch (BerException e) when (e.Locate(this, fields.ElementAtOrDefault(fieldWriter.Index)))
        {
            throw;
        }
    }

    private protected override void WriteJsonValue(Utf8JsonWriter json, T value)
    {
        json.WriteStartObject();
        foreach ((AsnField field, object fieldValue) in value.PresentFields())
        {
            json.WritePropertyName(field.Name);
            field.Type.WriteJson(json, fieldValue);
        }

        if (value.Unknown.Count > 0)
        {
            // No ASN.1 identifier begins with an underscore.
            json.WriteStartArray("_unknown");
            foreach (UnknownElement element in value.Unknown)
            {
                json.WriteStringValue(element.Encoded.ToString());
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }
}

internal sealed class SequenceType<T>(string name, ReadFields<T> read, AsnField[] fields)
    : RecordType<T>(name, Asn1Tag.Sequence, read, fields)
    where T : AsnRecord
{
    internal override T? Empty => Fields.All(each => each.IsOptional) ? ReadElements(default) : null;

    internal override T Read(in BerElement element) => ReadElements(element.ConstructedContents());

    internal override void Write(AsnWriter writer, T value, Asn1Tag tag)
    {
        writer.PushSequence(tag);
        WriteElements(writer, value);
        writer.PopSequence(tag);
    }
}

internal sealed class ChoiceType<T>(string name, bool extensible, ReadFields<T> read, AsnField[] alternatives)
    : RecordType<T>(name, tag: null, read, alternatives)
    where T : AsnRecord
{
    private readonly AsnType[] types = [.. alternatives.Select(alternative => alternative.Type)];

    public override bool IsChoice => true;

    internal override bool Accepts(Asn1Tag tag) => extensible || Matches(tag);

    internal override T Read(in BerElement element) => ReadElements(element.Encoded);

    internal override void Write(AsnWriter writer, T value, Asn1Tag tag)
    {
        int written = WriteElements(writer, value);
        if (written != 1)
        {
            throw new BerException($"a CHOICE needs exactly one alternative, but {written} are set") { Place = Name };
        }
    }

    private protected override bool MatchesUntagged(Asn1Tag tag)
    {
        foreach (AsnType type in types)
        {
            if (type.Matches(tag))
            {
                return true;
            }
        }

        return false;
    }
}
