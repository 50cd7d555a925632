namespace SuperChargerMap.MapCodec;

/// <summary>One form of a MAP error (TS 29.002 17.6.6).</summary>
public class MapError
{
    internal MapError(Func<AsnType>? describe = null) => Parameter = new Parameter<object>(describe, isOptional: true);

    public required string Name { get; init; }

    public required int Code { get; init; }

    /// <summary>The versions of an application context that use this form. Empty means all others.</summary>
    public required ValueList<int> Versions { get; init; }

    /// <summary>Always optional: the code alone says what failed, so a peer that sends no more is understood.</summary>
    public Parameter Parameter { get; }

    public override string ToString() => Name;
}

/// <summary>An error that can carry a <typeparamref name="TParameter"/>.</summary>
public sealed class MapError<TParameter> : MapError
{
    internal MapError(Func<AsnType<TParameter>> describe)
        : base(describe)
    {
    }
}
