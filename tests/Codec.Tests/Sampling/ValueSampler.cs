using System.Formats.Asn1;
using System.Reflection;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Codec.Tests;

/// <summary>Makes random values that keep every constraint of their type, without using the decoder.</summary>
/// <param name="density">The chance that an optional field is present.</param>
internal sealed class ValueSampler(Random random, double density)
{
    private const int LongestString = 40;
    private const int LongestList = 2;

    /// <summary>Gives the value of a type in a place (Type.field) where not every value will do, else null.</summary>
    public Func<AsnType, string, object?> Fixed { get; init; } = (_, _) => null;

    /// <summary>The optional fields and alternatives, written as Type.field, that are never chosen.</summary>
    public IReadOnlyCollection<string> Never { get; init; } = [];

    /// <summary>The optional fields that are always present.</summary>
    public IReadOnlyCollection<string> Always { get; init; } = [];

    public object Next(AsnType type, string place = "") => Fixed(type, place) ?? type.ValueType switch
    {
        var t when t.IsAssignableTo(typeof(AsnRecord)) => Record(type),
        var t when t.IsEnum => Pick([.. Enum.GetValues(t).Cast<object>()]),
        var t when t == typeof(bool) => type.Untagged.Tag == Asn1Tag.Null || random.Next(2) == 0,
        var t when t == typeof(int) => (int)Number(type),
        var t when t == typeof(long) => Number(type),
        var t when t == typeof(string) => Digits(Size(type, LongestString)),
        var t when t == typeof(Imsi) => Imsi.Parse("00101" + Digits(random.Next(1, 11))),
        var t when t == typeof(Tmsi) => new Tmsi((uint)random.NextInt64()),
        var t when t == typeof(AgeIndicator) => AgeIndicator.From(Bytes(random.Next(1, 7)).Span)!,
        var t when t == typeof(AddressString) => AddressString.Parse("999" + Digits(random.Next(1, 13))),
        var t when t == typeof(ObjectId) => ObjectId.Parse($"1.2.{random.Next()}"),
        var t when t == typeof(BitString) => Bits(Size(type, LongestString)),
        var t when t == typeof(Octets) && type.Untagged.Tag is null => Octets.Create([0x04, 3, .. Bytes(3).Span]),
        var t when t == typeof(Octets) => Bytes(Size(type, LongestString)),
        _ => List(type, place),
    };

    private object Record(AsnType type)
    {
        object record = Activator.CreateInstance(type.ValueType)!;
        var properties = type.ValueType
            .GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly)
            .OrderBy(property => property.MetadataToken);
        var allowed = type.Fields
            .Zip(properties, (field, property) => (Field: field, Property: property, Place: $"{type}.{field.Name}"))
            .Where(each => !Never.Contains(each.Place))
            .ToArray();
        var chosen = type.IsChoice
            ? [Pick(allowed)]
            : allowed.Where(each =>
                !each.Field.IsOptional || Always.Contains(each.Place) || random.NextDouble() < density);
        foreach ((AsnField field, PropertyInfo property, string place) in chosen)
        {
            property.SetValue(record, Next(field.Type, place));
        }

        return record;
    }

    private object List(AsnType type, string place)
    {
        var items = Array.CreateInstance(type.Item!.ValueType, Size(type, LongestList));
        for (int i = 0; i < items.Length; i++)
        {
            items.SetValue(Next(type.Item, place), i);
        }

        return typeof(ValueList).GetMethod(nameof(ValueList.ToValueList))!
            .MakeGenericMethod(type.Item.ValueType).Invoke(null, [items])!;
    }

    private long Number(AsnType type)
    {
        (long min, long max) = type.Bounds ?? new AsnBounds(int.MinValue, int.MaxValue);
        return Pick([min, max, random.NextInt64(min, max + 1)]);
    }

    private int Size(AsnType type, int longest)
    {
        (long min, long max) = type.Bounds ?? new AsnBounds(1, longest);
        return (int)random.NextInt64(min, Math.Clamp(longest, min, max) + 1);
    }

    private BitString Bits(int length) => new(Bytes((length + 7) / 8), length);

    private string Digits(int count) => random.GetString("0123456789", count);

    private Octets Bytes(int count)
    {
        byte[] bytes = new byte[count];
        random.NextBytes(bytes);
        return new Octets(bytes);
    }

    private T Pick<T>(T[] choices) => choices[random.Next(choices.Length)];
}
