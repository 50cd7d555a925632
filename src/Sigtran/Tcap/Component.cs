using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>The component type tags of Q.773 table 19.</summary>
public enum ComponentKind
{
    Invoke = 0xA1,
    Result = 0xA2,
    Error = 0xA3,
    Reject = 0xA4,
    ResultNotLast = 0xA7,
}

/// <summary>A component as its user sees it.</summary>
/// <param name="InvokeId">Null only in a reject of a component whose id could not be derived.</param>
public readonly record struct Component(ComponentKind Kind, int? InvokeId)
{
    /// <summary>The local code of the operation or error. Null for a global one, and in an empty result.</summary>
    public int? Code { get; init; }

    /// <summary>The encoded parameter; empty if there is none.</summary>
    public Octets Parameter { get; init; }

    public int? LinkedId { get; init; }

    public Problem? Problem { get; init; }

    /// <summary>Whether this is a reject whose id names an invocation of the side that receives it.</summary>
    public bool RejectsAnInvoke => Problem is { Kind: ProblemKind.Invoke or ProblemKind.General };

    public static Component Invoke(int invokeId, int operation, Octets parameter, int? linkedId = null) =>
        new(ComponentKind.Invoke, invokeId) { Code = operation, Parameter = parameter, LinkedId = linkedId };

    public static Component Result(int invokeId, int operation, Octets parameter) =>
        new(ComponentKind.Result, invokeId) { Code = operation, Parameter = parameter };

    public static Component Error(int invokeId, int error, Octets parameter) =>
        new(ComponentKind.Error, invokeId) { Code = error, Parameter = parameter };

    public static Component Reject(int? invokeId, Problem problem) =>
        new(ComponentKind.Reject, invokeId) { Problem = problem };
}
