namespace SuperChargerMap.MapCodec;

/// <summary>Bytes that are not a value of the type asked for, or a value that has no encoding.</summary>
public sealed class BerException(string message) : Exception(message)
{
    /// <summary>The innermost type and field in which the fault lies.</summary>
    public string? Place { get; internal set; }

    public override string Message => Place is null ? base.Message : $"{Place}: {base.Message}";

    /// <summary>
    /// The element is sound BER, but its C# type cannot hold it. The nearest optional field forgives that and keeps
    /// the element as an unknown one.
    /// </summary>
    internal bool IsMisfit { get; private init; }

    internal static BerException Misfit(string message) => new(message) { IsMisfit = true };

    /// <summary>Notes the place unless a deeper one is known. Always false, for use as an exception filter.</summary>
    internal bool Locate(AsnType type, AsnField? field = null)
    {
        Place ??= field is null ? type.Name : $"{type.Name}.{field.Name}";
        return false;
    }
}
