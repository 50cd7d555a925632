using System.Formats.Asn1;

namespace SuperChargerMap.MapCodec;

/// <summary>
/// Takes the fields of a SEQUENCE or CHOICE from generated code, which gives each once, in definition order. It
/// either encodes them or, for the slow paths that work from the type's description, lists them.
/// </summary>
internal ref struct FieldWriter
{
    private readonly AsnField[] _fields;
    private readonly AsnWriter? _writer;
    private readonly object?[]? _values;
    private ReadOnlySpan<UnknownElement> _unknown;

    public FieldWriter(AsnField[] fields, AsnWriter writer, ReadOnlySpan<UnknownElement> unknown)
    {
        _fields = fields;
        _writer = writer;
        _unknown = unknown;
    }

    public FieldWriter(AsnField[] fields, object?[] values)
    {
        _fields = fields;
        _values = values;
    }

    /// <summary>The index of the field in hand.</summary>
    public int Index { get; private set; }

    /// <summary>How many elements have been encoded.</summary>
    public int Written { get; private set; }

    public void Required<T>(T value)
    {
        if (_writer is null)
        {
            _values![Index++] = value;
            return;
        }

        WriteUnknown(upTo: Index);
        ((AsnType<T>)_fields[Index].Type).Write(_writer, value);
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
        while (!_unknown.IsEmpty && _unknown[0].Position <= upTo)
        {
            _writer!.WriteElement(_unknown[0].Encoded);
            _unknown = _unknown[1..];
            Written++;
        }
    }
}
