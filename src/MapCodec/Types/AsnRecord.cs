using System.Buffers;
using System.Text;
using System.Text.Json;

namespace SuperChargerMap.MapCodec;

/// <summary>A generated record that knows its ASN.1 type.</summary>
public interface IAsnRecord<TSelf>
{
    static abstract AsnType<TSelf> Syntax { get; }
}

/// <summary>An element that the modules do not name, or whose value its field cannot hold.</summary>
/// <param name="Position">How many fields of the type, present or not, come before it.</param>
/// <param name="Encoded">The whole element, as it was received.</param>
public readonly record struct UnknownElement(int Position, Octets Encoded);

/// <summary>A value of a SEQUENCE or a CHOICE.</summary>
public abstract record AsnRecord
{
    /// <summary>What was received but not understood, in wire order. Encoding puts it back in place.</summary>
    public ValueList<UnknownElement> Unknown { get; init; } = ValueList<UnknownElement>.Empty;

    internal abstract AsnType RecordType { get; }

    /// <summary>The fields that have a value, in definition order, for code that works on any type.</summary>
    public IEnumerable<(AsnField Field, object Value)> PresentFields()
    {
        AsnField[] fields = [.. RecordType.Fields];
        object?[] values = new object?[fields.Length];
        var fieldWriter = new FieldWriter(fields, values);
        WriteFields(ref fieldWriter);
        return fields.Zip(values).Where(pair => pair.Second is not null).Select(pair => (pair.First, pair.Second!));
    }

    /// <summary>The value as JSON.</summary>
    public sealed override string ToString()
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            Ber.WriteJson(json, this);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    internal abstract void WriteFields(ref FieldWriter fields);
}
