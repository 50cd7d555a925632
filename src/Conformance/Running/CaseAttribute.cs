namespace SuperChargerMap.Conformance.Running;

[Flags]
internal enum Domains
{
    Cs = 1,
    Ps = 2,
    Both = Cs | Ps,
}

/// <summary>
/// Makes a case of a static method that takes a <see cref="Scene"/>. It joins each suite whose scene it can take.
/// </summary>
/// <param name="clause">
/// Of TS 23.116; of TS 23.119 if it begins with 7, TS 23.078 with 9.4, and TS 29.120 with two digits; or "rule3" for a
/// rule of our own.
/// </param>
/// <param name="title">What the target has to do.</param>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class CaseAttribute(string clause, string title) : Attribute
{
    public string Clause => clause;

    public string Title => title;

    /// <summary>The clause for the packet domain, where that has one of its own.</summary>
    public string? PsClause { get; init; }

    public Domains In { get; init; } = Domains.Both;
}
