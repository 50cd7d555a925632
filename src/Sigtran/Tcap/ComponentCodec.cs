using SuperChargerMap.MapCodec;
using Wire = SuperChargerMap.MapCodec.Tcap;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>Components to and from the syntax of Q.773 4.2.2, and the general problem of one that breaks it.</summary>
internal static class ComponentCodec
{
    private const byte IntegerTag = 0x02;

    public static byte[] Encode(this in Component component) => Ber.Encode<Wire.Component>(component.Kind switch
    {
        ComponentKind.Invoke => new()
        {
            Invoke = new()
            {
                InvokeId = component.InvokeId!.Value,
                LinkedId = component.LinkedId,
                OperationCode = new() { LocalValue = component.Code },
                Parameter = ParameterOf(component),
            },
        },
        ComponentKind.Result => new() { ReturnResultLast = ResultOf(component) },
        ComponentKind.ResultNotLast => new() { ReturnResultNotLast = ResultOf(component) },
        ComponentKind.Error => new()
        {
            ReturnError = new()
            {
                InvokeId = component.InvokeId!.Value,
                ErrorCode = new() { LocalValue = component.Code },
                Parameter = ParameterOf(component),
            },
        },
        _ => new()
        {
            Reject = new()
            {
                InvokeId = new() { Derivable = component.InvokeId, NotDerivable = component.InvokeId is null },
                Problem = ToWire(component.Problem!.Value),
            },
        },
    });

    /// <summary>
    /// Takes the next component off a portion. A faulty one gives as much of its kind and id as it has.
    /// </summary>
    public static bool TryTake(ref ReadOnlyMemory<byte> portion, out Component component, out Problem fault)
    {
        fault = Problem.BadlyStructuredComponent;
        if (!Element.TryTake(ref portion, out var element))
        {
            component = default;
            return false;
        }

        var kind = (ComponentKind)element.Tag;
        if (!Enum.IsDefined(kind))
        {
            (component, fault) = (default, Problem.UnrecognizedComponent);
            return false;
        }

        if (Decode(element) is { InvokeId: null or (>= sbyte.MinValue and <= sbyte.MaxValue) } decoded)
        {
            component = decoded;
            return true;
        }

        var fields = element.Contents;
        var isSound = Element.TryTake(ref fields, out var field);
        component = new Component(kind, field is { Tag: IntegerTag, Contents.Span: [var id] } ? (sbyte)id : null);
        while (isSound && field.IsWhole && !fields.IsEmpty)
        {
            isSound = Element.TryTake(ref fields, out field);
        }

        if (element.IsWhole && (element.Contents.IsEmpty || (isSound && field.IsWhole)))
        {
            fault = Problem.MistypedComponent;
        }

        return false;
    }

    private static Component? Decode(in Element element)
    {
        try
        {
            return Ber.Decode<Wire.Component>(element.Encoded) switch
            {
                { Invoke: { } invoke } => new(ComponentKind.Invoke, invoke.InvokeId)
                {
                    Code = invoke.OperationCode.LocalValue,
                    Parameter = invoke.Parameter.GetValueOrDefault(),
                    LinkedId = invoke.LinkedId,
                },
                { ReturnResultLast: { Unknown.Count: 0 } result } => FromWire(ComponentKind.Result, result),
                { ReturnResultNotLast: { Unknown.Count: 0 } result } => FromWire(ComponentKind.ResultNotLast, result),
                { ReturnError: { } error } => new(ComponentKind.Error, error.InvokeId)
                {
                    Code = error.ErrorCode.LocalValue,
                    Parameter = error.Parameter.GetValueOrDefault(),
                },
                { Reject: { } reject } => Component.Reject(reject.InvokeId.Derivable, FromWire(reject.Problem)),
                _ => null,
            };
        }
        catch (BerException)
        {
            return null;
        }
    }

    private static Octets? ParameterOf(in Component component) =>
        component.Parameter.IsEmpty ? (Octets?)null : component.Parameter;

    /// <summary>A result without a parameter has no operation code either.</summary>
    private static Wire.ReturnResult ResultOf(in Component component) => new()
    {
        InvokeId = component.InvokeId!.Value,
        Result = component.Parameter.IsEmpty
            ? null
            : new() { OperationCode = new() { LocalValue = component.Code }, Parameter = component.Parameter },
    };

    private static Component FromWire(ComponentKind kind, Wire.ReturnResult result) => new(kind, result.InvokeId)
    {
        Code = result.Result?.OperationCode.LocalValue,
        Parameter = result.Result?.Parameter ?? default,
    };

    private static Wire.RejectProblem ToWire(Problem problem) => problem.Kind switch
    {
        ProblemKind.General => new() { GeneralProblem = (Wire.GeneralProblem)problem.Code },
        ProblemKind.Invoke => new() { InvokeProblem = (Wire.InvokeProblem)problem.Code },
        ProblemKind.Result => new() { ReturnResultProblem = (Wire.ReturnResultProblem)problem.Code },
        _ => new() { ReturnErrorProblem = (Wire.ReturnErrorProblem)problem.Code },
    };

    private static Problem FromWire(Wire.RejectProblem problem) => problem switch
    {
        { GeneralProblem: { } code } => new(ProblemKind.General, (int)code),
        { InvokeProblem: { } code } => new(ProblemKind.Invoke, (int)code),
        { ReturnResultProblem: { } code } => new(ProblemKind.Result, (int)code),
        _ => new(ProblemKind.Error, (int)problem.ReturnErrorProblem.GetValueOrDefault()),
    };
}
