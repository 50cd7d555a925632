namespace SuperChargerMap.MapCodec;

/// <summary>
/// Hands the fields of a SEQUENCE or CHOICE to generated code, which asks for each once, in definition order.
/// </summary>
internal ref struct FieldReader
{
    private const int None = -1;

    private readonly AsnType type;
    private readonly AsnField[] fields;
    private ReadOnlyMemory<byte> rest;
    private List<UnknownElement>? unknown;

    // The element in hand, the field that it belongs to, and the field that is asked for next.
    private BerElement element;
    private int owner;
    private int asked;

    public FieldReader(AsnType type, AsnField[] fields, ReadOnlyMemory<byte> elements)
    {
        this.type = type;
        this.fields = fields;
        rest = elements;
        Advance();
    }

    public T Required<T>() => Take(out T value)
        ? value
        : throw new BerException("this mandatory element is missing")
        {
            Place = $"{type.Name}.{fields[asked - 1].Name}",
        };

    public T? Optional<T>()
        where T : class => Take(out T value) ? value : null;

    public T? OptionalValue<T>()
        where T : struct => Take(out T value) ? value : null;

    public bool Flag() => Take(out bool _);

    public readonly ValueList<UnknownElement> Unknown() => unknown?.ToValueList() ?? ValueList<UnknownElement>.Empty;

    private bool Take<T>(out T value)
    {
        value = default!;
        return asked++ == owner && ReadOwner(out value);
    }

    private bool ReadOwner<T>(out T value)
    {
        AsnField field = fields[owner];
        bool held = true;
        try
        {
            value = ((AsnType<T>)field.Type).Read(element);
        }
        catch (BerException e) when (e.Locate(type, field) || (e.IsMisfit && field.IsOptional && !type.IsChoice))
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
        owner = None;
        while (owner == None && !rest.IsEmpty)
        {
            element = BerElement.Read(ref rest);
            owner = FindOwner();
            if (owner == None)
            {
                KeepUnknown();
            }
        }
    }

    /// <summary>The first field to come that takes the element. The search cannot pass a mandatory field.</summary>
    private readonly int FindOwner()
    {
        for (int i = asked; i < fields.Length; i++)
        {
            AsnField field = fields[i];
            if (!field.IsOptional)
            {
                return field.Type.Accepts(element.Tag) ? i : None;
            }

            if (field.Type.Matches(element.Tag))
            {
                return i;
            }
        }

        return None;
    }

    private void KeepUnknown() => (unknown ??= []).Add(new UnknownElement(asked, new Octets(element.Encoded)));
}
