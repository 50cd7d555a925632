using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Gtp;

/// <summary>An information element that is kept as it came.</summary>
public readonly record struct GtpElement(byte Type, Octets Value);

/// <summary>The information elements of one message (TS 29.060 7.7). Reading one takes it off the list.</summary>
internal sealed class ElementList
{
    private const byte FirstWithLength = 128;
    private const int MaxElements = 256;

    private readonly List<GtpElement> elements = [];

    public ValueList<GtpElement> Remaining => [.. elements];

    public static ElementList Read(OctetReader reader)
    {
        var list = new ElementList();
        while (!reader.IsAtEnd)
        {
            if (list.elements.Count == MaxElements)
            {
                throw new GtpFormatException($"The message has over {MaxElements} elements.");
            }

            var type = reader.Byte();
            var length = type switch
            {
                < FirstWithLength => FixedLength(type),
                _ when type == Ie.ExtensionHeaderTypes.Type => reader.Byte(),
                _ => reader.UInt16(),
            };
            list.elements.Add(new GtpElement(type, reader.Take(length)));
        }

        return list;
    }

    /// <summary>Writes the elements in ascending order of type, and those of one type in the order given.</summary>
    public Octets Write()
    {
        var writer = new OctetWriter();
        foreach (var (type, value) in elements.OrderBy(element => element.Type))
        {
            writer.Byte(type);
            _ = type switch
            {
                < FirstWithLength => writer.Put(value, FixedLength(type)),
                _ when type == Ie.ExtensionHeaderTypes.Type => writer.Counted(value),
                _ => writer.UInt16(value.Length).Put(value),
            };
        }

        return writer.ToOctets();
    }

    public T Required<T>(Ie<T?> ie)
        where T : struct => Mandatory(ie)!.Value;

    public T Required<T>(Ie<T> ie)
        where T : class => Mandatory(ie);

    /// <summary>An optional element that is incorrect counts as absent (TS 29.060 11.1.8).</summary>
    public T? Optional<T>(Ie<T> ie)
    {
        try
        {
            return Take(ie.Type) is { } value ? ie.Read(new OctetReader(value)) : default;
        }
        catch (GtpFormatException)
        {
            return default;
        }
    }

    /// <summary>Every element of a type. An incorrect one spoils the message, as a context must not vanish.</summary>
    public ValueList<T> All<T>(Ie<T> ie)
    {
        var values = new List<T>();
        while (elements.Exists(element => element.Type == ie.Type))
        {
            values.Add(Mandatory(ie));
        }

        return [.. values];
    }

    public ElementList Add<T>(Ie<T> ie, T? value)
    {
        if (value is not null)
        {
            var writer = new OctetWriter();
            ie.Write(writer, value);
            elements.Add(new GtpElement(ie.Type, writer.ToOctets()));
        }

        return this;
    }

    public ElementList AddAll<T>(Ie<T> ie, IEnumerable<T> values) =>
        values.Aggregate(this, (_, value) => Add(ie, value));

    public void AddAll(IEnumerable<GtpElement> others) => elements.AddRange(others);

    private T Mandatory<T>(Ie<T> ie)
    {
        var value = Take(ie.Type)
            ?? throw new GtpFormatException($"The element {ie.Name} is missing.", GtpCause.MandatoryIeMissing);
        try
        {
            return ie.Read(new OctetReader(value));
        }
        catch (GtpFormatException fault)
        {
            throw new GtpFormatException(
                $"The element {ie.Name} is wrong. {fault.Message}", GtpCause.MandatoryIeIncorrect);
        }
    }

    private Octets? Take(byte type)
    {
        var index = elements.FindIndex(element => element.Type == type);
        if (index < 0)
        {
            return null;
        }

        var value = elements[index].Value;
        elements.RemoveAt(index);
        return value;
    }

    // These elements carry no length, so nothing can be read beyond one that is not in the standard's table 37.
    private static int FixedLength(byte type) => type switch
    {
        1 or 8 or 11 or 13 or 14 or 15 or 19 or 20 or 21 or 23 or 24 or 29 => 1,
        25 or 26 or 27 or 28 => 2,
        12 => 3,
        4 or 5 or 16 or 17 or 127 => 4,
        18 => 5,
        3 => 6,
        2 => 8,
        22 => 9,
        9 => 28,
        _ => throw new GtpFormatException($"Element type {type} is unknown, and has no length to skip it by."),
    };
}
