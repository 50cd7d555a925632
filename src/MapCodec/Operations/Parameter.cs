using System.Text.Json;

namespace SuperChargerMap.MapCodec;

/// <summary>The argument or the result of an operation, or the parameter of an error. No octets mean absent.</summary>
public abstract class Parameter
{
    private protected Parameter(bool isOptional) => IsOptional = isOptional;

    /// <summary>Null if there is no such parameter.</summary>
    public abstract AsnType? Type { get; }

    public bool IsOptional { get; }

    /// <summary>The value as it was sent: null if it is absent, or if there is no such parameter.</summary>
    public object? DecodeObject(ReadOnlyMemory<byte> encoded) =>
        IsLeftOut(encoded.IsEmpty) ? null : Type!.DecodeObject(encoded);

    /// <summary>The value as an operation's typed methods give it: an absent record is an empty one.</summary>
    public abstract object? DecodeOrEmpty(ReadOnlyMemory<byte> encoded);

    public byte[] EncodeObject(object? value) => IsLeftOut(value is null) ? [] : Type!.EncodeObject(value!);

    public void WriteJson(Utf8JsonWriter json, object? value)
    {
        if (Type is null || value is null)
        {
            json.WriteNullValue();
        }
        else
        {
            Type.WriteJson(json, value);
        }
    }

    // A parameter where the modules have none is ignored: a later release may have added it.
    private protected bool IsLeftOut(bool absent) => absent && Type is not null && !IsOptional
        ? throw new BerException("this mandatory parameter is missing") { Place = Type.Name }
        : absent || Type is null;
}

/// <summary>A parameter whose type is set up at first use, so that a node pays only for its own operations.</summary>
internal sealed class Parameter<T>(Func<AsnType>? describe, bool isOptional = false) : Parameter(isOptional)
{
    public override AsnType? Type => field ??= describe?.Invoke();

    public T Decode(ReadOnlyMemory<byte> encoded)
    {
        if (Type is null)
        {
            return (T)(object)Nothing.Value;
        }

        // Where T is a nullable struct, the type is that of the struct itself.
        return Type is AsnType<T> type
            ? IsLeftOut(encoded.IsEmpty) ? type.Empty! : type.Decode(encoded)
            : (T)DecodeObject(encoded)!;
    }

    public override object? DecodeOrEmpty(ReadOnlyMemory<byte> encoded) => Decode(encoded);

    public byte[] Encode(T value) => value is not null && Type is AsnType<T> type
        ? type.Encode(value)
        : EncodeObject(value);
}
