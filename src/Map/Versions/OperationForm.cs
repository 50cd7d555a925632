using System.Formats.Asn1;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Map.Versions;

/// <summary>How the operation that procedures speak is carried in one version. This base changes nothing.</summary>
internal class OperationForm(Operation spoken, Operation wire)
{
    private const byte SequenceTag = 0x30;
    private const byte Version3Tag = 0xA3;

    public Operation Spoken { get; } = spoken;

    public Operation Wire { get; } = wire;

    public string Name => Spoken.Name;

    public bool IsRaw => this is RawForm;

    /// <summary>The form whose argument and result are their own encodings.</summary>
    public static OperationForm Raw(Operation operation) => new RawForm(operation);

    /// <summary>An older form. "Down" is towards the wire and "up" towards the procedures.</summary>
    /// <param name="argumentDown">Null if the version cannot ask this.</param>
    /// <param name="argumentUp">Null if the argument asks for another of the operations that share the form.</param>
    public static OperationForm Older<TArg, TResult, TOldArg, TOldResult>(
        Operation<TArg, TResult> newest,
        Operation<TOldArg, TOldResult> older,
        Func<TArg, TOldArg?> argumentDown,
        Func<TOldArg, TArg?> argumentUp,
        Func<TResult, TOldResult> resultDown,
        Func<TOldResult, TResult> resultUp) => new OlderForm<TArg, TResult, TOldArg, TOldResult>(
            newest, older, argumentDown, argumentUp, resultDown, resultUp);

    public virtual Octets EncodeArgument(object? argument) => new(Wire.Argument.EncodeObject(argument));

    /// <param name="previous">The argument of the dialogue's previous invoke, which a repeat may leave out.</param>
    /// <exception cref="BerException">The argument is mistyped.</exception>
    public virtual bool TryDecodeArgument(Octets parameter, object? previous, out object? argument)
    {
        argument = parameter.IsEmpty && Wire == Operations.SendAuthenticationInfo
            ? VectorSegments.Repeated(previous)
            : Wire.Argument.DecodeOrEmpty(Retagged(parameter));
        return true;
    }

    public virtual Octets EncodeResult(object? result) => new(Wire.Result.EncodeObject(result));

    /// <exception cref="BerException">The result is mistyped.</exception>
    public virtual object? DecodeResult(Octets parameter) => Wire.Result.DecodeOrEmpty(parameter.Memory);

    /// <summary>Some stacks send a plain SEQUENCE where version 3 tags it [3], which leaves no doubt.</summary>
    private ReadOnlyMemory<byte> Retagged(Octets argument) =>
        argument.Span is [SequenceTag, .. var rest] && Wire.Argument.Type?.Tag is { TagClass: TagClass.ContextSpecific }
            ? (byte[])[Version3Tag, .. rest]
            : argument.Memory;

    private sealed class RawForm(Operation operation) : OperationForm(operation, operation)
    {
        public override Octets EncodeArgument(object? argument) => (Octets)argument!;

        public override bool TryDecodeArgument(Octets parameter, object? previous, out object? argument)
        {
            argument = parameter;
            return true;
        }

        public override Octets EncodeResult(object? result) => (Octets)result!;

        public override object? DecodeResult(Octets parameter) => parameter;
    }

    private sealed class OlderForm<TArg, TResult, TOldArg, TOldResult>(
        Operation newest,
        Operation older,
        Func<TArg, TOldArg?> argumentDown,
        Func<TOldArg, TArg?> argumentUp,
        Func<TResult, TOldResult> resultDown,
        Func<TOldResult, TResult> resultUp) : OperationForm(newest, older)
    {
        public override Octets EncodeArgument(object? argument) => base.EncodeArgument(
            argumentDown((TArg)argument!) ?? throw new MapDialogueException(
                DialogueFailure.Refused, $"This {Name} cannot be put into the older version that the peer has."));

        public override bool TryDecodeArgument(Octets parameter, object? previous, out object? argument)
        {
            argument = argumentUp((TOldArg)Wire.Argument.DecodeOrEmpty(parameter.Memory)!);
            return argument is not null;
        }

        public override Octets EncodeResult(object? result) => base.EncodeResult(resultDown((TResult)result!));

        public override object? DecodeResult(Octets parameter) => resultUp((TOldResult)base.DecodeResult(parameter)!);
    }
}
