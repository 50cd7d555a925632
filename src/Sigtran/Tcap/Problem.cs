namespace SuperChargerMap.Sigtran.Tcap;

/// <summary>What a reject objects to.</summary>
public enum ProblemKind
{
    General,
    Invoke,
    Result,
    Error,
}

/// <summary>The problem code of a reject (Q.773 tables 26 to 30).</summary>
public readonly record struct Problem(ProblemKind Kind, int Code)
{
    private static readonly string[][] Names =
    [
        ["unrecognized component", "mistyped component", "badly structured component"],
        [
            "duplicate invoke id", "unrecognized operation", "mistyped parameter", "resource limitation",
            "initiating release", "unrecognized linked id", "linked response unexpected", "unexpected linked operation",
        ],
        ["result for an unrecognized invoke id", "result unexpected", "mistyped result"],
        [
            "error for an unrecognized invoke id", "error unexpected", "unrecognized error", "unexpected error",
            "mistyped error parameter",
        ],
    ];

    public static Problem UnrecognizedComponent => new(ProblemKind.General, 0);

    public static Problem MistypedComponent => new(ProblemKind.General, 1);

    public static Problem BadlyStructuredComponent => new(ProblemKind.General, 2);

    public static Problem DuplicateInvokeId => new(ProblemKind.Invoke, 0);

    public static Problem UnrecognizedOperation => new(ProblemKind.Invoke, 1);

    public static Problem MistypedParameter => new(ProblemKind.Invoke, 2);

    public static Problem UnrecognizedLinkedId => new(ProblemKind.Invoke, 5);

    public static Problem ResultForUnrecognizedInvokeId => new(ProblemKind.Result, 0);

    public static Problem MistypedResult => new(ProblemKind.Result, 2);

    public static Problem ErrorForUnrecognizedInvokeId => new(ProblemKind.Error, 0);

    public static Problem UnrecognizedError => new(ProblemKind.Error, 2);

    public override string ToString() => Names[(int)Kind].ElementAtOrDefault(Code) ?? $"{Kind} problem {Code}";
}
