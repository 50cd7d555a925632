namespace SuperChargerMap.MapCodec;

/// <summary>
/// Hands the fields of a SEQUENCE or CHOICE to generated code, which asks for each once, in definition order.
/// </summary>
internal ref struct FieldReader
{
    private const int None = -1;

    private readonly AsnType _type;
    private readonly AsnField[] _fields;
    private ReadOnlyMemory<byte> _rest;
    private List<UnknownElement>? _unknown;

    // The element in hand, the field that it belongs to, and the field that is asked for next.
    private BerElement _element;
    private int _owner;
    private int _asked;

    public FieldReader(AsnType type, AsnField[] fields, ReadOnlyMemory<byte> elements)
    {
        _type = type;
        _fields = fields;
        _rest = elements;
        Advance();
    }

    public T Required<T>() => Take(out T value)
        ? value
        : throw new BerException("this mandatory element is missing")
        {
            Place = $"{_type.Name}.{_fields[_asked - 1].Name}",
        };

    public T? Optional<T>()
        where T : class => Take(out T value) ? value : null;

    public T? OptionalValue<T>()
        where T : struct => Take(out T value) ? value : null;

    public bool Flag() => Take(out bool _);

    public readonly ValueList<UnknownElement> Unknown() => _unknown?.ToValueList() ?? ValueList<UnknownElement>.Empty;

    private bool Take<T>(out T value)
    {
        value = default!;
        return _asked++ == _owner && ReadOwner(out value);
    }

    private bool ReadOwner<T>(out T value)
    {
        AsnField field = _fields[_owner];
        bool held = true;
        try
        {
            value = ((AsnType<T>)field.Type).Read(_element);
        }
        catch (BerException e) when (e.Locate(_type, field) || (e.IsMisfit && field.IsOptional && !_type.IsChoice))
        {
            value = default!;
            held = false;
            KeepUnknown();
        }

        Advance();
        return held;
    }

    /// <summary>Moves to the next element that belongs to a field, keeping those that do not.</summary>
    private void Advance()
    {
        _owner = None;
        while (_owner == None && !_rest.IsEmpty)
        {
            _element = BerElement.Read(ref _rest);
            _owner = FindOwner();
            if (_owner == None)
            {
                KeepUnknown();
            }
        }
    }

    /// <summary>The first field to come that takes the element. The search cannot pass a mandatory field.</summary>
    private readonly int FindOwner()
    {
        for (int i = _asked; i < _fields.Length; i++)
        {
            AsnField field = _fields[i];
            if (!field.IsOptional)
            {
                return field.Type.Accepts(_element.Tag) ? i : None;
            }

            if (field.Type.Matches(_element.Tag))
            {
                return i;
            }
        }

        return None;
    }

    private void KeepUnknown() => (_unknown ??= []).Add(new UnknownElement(_asked, new Octets(_element.Encoded)));
}
