using System.Buffers;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gsup;

/// <summary>Collects elements of one octet of tag, one of length, and a value. Absent values write nothing.</summary>
internal sealed class ElementWriter
{
    private readonly ArrayBufferWriter<byte> buffer = new();
    private ElementWriter? inner;

    public ReadOnlySpan<byte> Written => buffer.WrittenSpan;

    public void Clear() => buffer.ResetWrittenCount();

    /// <summary>An empty writer for the value of an element that holds others. The next call empties it.</summary>
    public ElementWriter Inner()
    {
        (inner ??= new()).Clear();
        return inner;
    }

    public void Raw(byte octet) => buffer.Write([octet]);

    public void Write(Tag tag, ReadOnlySpan<byte> value)
    {
        if (value.Length > byte.MaxValue)
        {
            throw new ArgumentException($"GSUP element {tag} has {value.Length} octets, but can hold only 255.");
        }

        var element = buffer.GetSpan(2 + value.Length);
        (element[0], element[1]) = ((byte)tag, (byte)value.Length);
        value.CopyTo(element[2..]);
        buffer.Advance(2 + value.Length);
    }

    public void Optional(Tag tag, Octets? value)
    {
        if (value is { } present)
        {
            Write(tag, present.Span);
        }
    }

    public void Optional(Tag tag, byte? value)
    {
        if (value is { } present)
        {
            Write(tag, [present]);
        }
    }

    public void Flag(Tag tag, bool isSet)
    {
        if (isSet)
        {
            Write(tag, []);
        }
    }

    public void Unknown(ValueList<GsupElement> elements)
    {
        foreach (var element in elements.Span)
        {
            Write((Tag)element.Tag, element.Value.Span);
        }
    }
}
