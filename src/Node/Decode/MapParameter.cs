using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Node.Decode;

/// <summary>The parameter of a component, as far as it could be read.</summary>
/// <param name="Name">The standard's name for the operation or the error.</param>
/// <param name="Encoded">The parameter as it was sent, if there was one.</param>
internal sealed record MapParameter(string? Name, Octets? Encoded)
{
    public AsnType? Type { get; init; }

    /// <summary>The decoded value, or else a <see cref="PartialRecord"/> if that much can be read.</summary>
    public object? Value { get; init; }

    /// <summary>Why the codec does not give the whole value.</summary>
    public string? Undecoded { get; init; }

    /// <summary>Whether the dialogue is known to be MAP, and yet nothing of the parameter can be read.</summary>
    public bool IsMalformed { get; init; }

    public bool IsDecoded => Value is not null && Undecoded is null;

    public Octets? Encode() => IsDecoded ? new Octets(Type!.EncodeObject(Value!)) : Encoded;
}
