using System.Diagnostics.CodeAnalysis;

namespace SuperChargerMap.MapCodec;

/// <summary>How long an invoker waits for the answer (TS 29.002 17.1.2).</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are lengths of time, not of integers.")]
public enum TimerClass
{
    /// <summary>s: 3 to 10 seconds.</summary>
    Short,

    /// <summary>m: 15 to 30 seconds.</summary>
    Medium,

    /// <summary>ml: 1 to 10 minutes.</summary>
    MediumLong,

    /// <summary>l: 28 to 38 hours.</summary>
    Long,
}

/// <summary>One form of a MAP operation (TS 29.002 17.6).</summary>
public abstract class Operation
{
    private protected Operation()
    {
    }

    /// <summary>The name in the module, such as updateLocation or cancelLocationV2.</summary>
    public required string Name { get; init; }

    public required int Code { get; init; }

    public required TimerClass Timer { get; init; }

    /// <summary>The versions of an application context that use this form.</summary>
    public required ValueList<int> Versions { get; init; }

    /// <summary>The errors that it may return.</summary>
    public required ValueList<MapError> Errors { get; init; }

    /// <summary>Whether success is reported, with or without a value.</summary>
    public required bool ReturnsResult { get; init; }

    public abstract Parameter Argument { get; }

    public abstract Parameter Result { get; }

    /// <summary>Whether the operation may return the error, in any of its forms.</summary>
    public bool MayReturn(MapError error) => Errors.Any(allowed => allowed.Code == error.Code);

    public override string ToString() => Name;

    internal bool IsIn(int version) => Versions.Span.Contains(version);
}

/// <summary>
/// An operation with its types. No octets stand for an absent parameter. An optional one that is absent decodes to
/// the empty record if its type has one, and else to null.
/// </summary>
public sealed class Operation<TArg, TResult> : Operation
{
    private readonly Parameter<TArg> argument;
    private readonly Parameter<TResult> result;

    internal Operation(Parameter<TArg> argument, Parameter<TResult> result)
    {
        this.argument = argument;
        this.result = result;
    }

    public override Parameter Argument => argument;

    public override Parameter Result => result;

    public byte[] EncodeArgument(TArg value) => argument.Encode(value);

    public TArg DecodeArgument(ReadOnlyMemory<byte> encoded) => argument.Decode(encoded);

    public byte[] EncodeResult(TResult value) => result.Encode(value);

    public TResult DecodeResult(ReadOnlyMemory<byte> encoded) => result.Decode(encoded);
}
