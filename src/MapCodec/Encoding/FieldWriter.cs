using System.Formats.Asn1;

namespace SuperChargerMap.MapCodec;

/// <summary>
/// Takes the fields of a SEQUENCE or CHOICE from generated code, which gives each once, in definition order. It
/// either encodes them or, for the slow paths that work from the type's description, lists them.
/// </summary>
internal ref struct FieldWriter
{
    private readonly AsnField[] fields;
    private readonly AsnWriter? writer;
    private readonly object?[]? values;
    private ReadOnlySpan<UnknownElement> unknown;

    public FieldWriter(AsnField[] fields, AsnWriter writer, ReadOnlySpan<UnknownElement> unknown)
    {
        this.fields = fields;
        this.writer = writer;
        this.unknown = unknown;
    }

    public FieldWriter(AsnField[] fields, object?[] values)
    {
        this.fields = fields;
        this.values = values;
    }

    /// <summary>The index of the field in hand.</summary>
    public int Index { get; private set; }

    /// <summary>How many elements have been encoded.</summary>
    public int Written { get; private set; }

    public void Required<T>(T value)
    {
        if (writer is null)
        {
            values![Index++] = value;
            return;
        }

        WriteUnknown(upTo: Index);
        ((AsnType<T>)fields[Index].Type).Write(writer, value);
        Written++;
        Index++;
    }

    public void Optional<T>(T? value)
        where T : class
    {
        if (value is null)
        {
            Index++;
        }
        else
        {
            Required(value);
        }
    }

    public void OptionalValue<T>(T? value)
        where T : struct
    {
        if (value is null)
        {
            Index++;
        }
        else
        {
            Required(value.GetValueOrDefault());
        }
    }

    public void Flag(bool present) => OptionalValue(present ? true : default(bool?));

    public void Finish() => WriteUnknown(upTo: int.MaxValue);

    private void WriteUnknown(int upTo)
    {
        while (!unknown.IsEmpty && unknown[0].Position <= upTo)
        {
            writer!.WriteElement(unknown[0].Encoded);
            unknown = unknown[1..];
            Written++;
        }
    }
}
