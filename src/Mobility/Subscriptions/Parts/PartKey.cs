namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>
/// The path to a part of the subscriber data: up to four steps, each to a member of a SEQUENCE or an item of a list.
/// Keys sort in the order in which their parts are encoded.
/// </summary>
internal readonly record struct PartKey(UInt128 Packed) : IComparable<PartKey>
{
    public const int MaxDepth = 4;

    private const int StepBits = 32;

    public static PartKey Root => default;

    public int Depth => MaxDepth - ((int)UInt128.TrailingZeroCount(Packed) / StepBits);

    /// <summary>For an item of a list, what it is known by: a service code or a context identifier.</summary>
    public uint Last => this[Depth - 1];

    // A step is stored plus one, which leaves zero for "no further step".
    public uint this[int level] => (uint)(Packed >> Shift(level)) - 1;

    public PartKey Then(uint step) => new(Packed | ((UInt128)(step + 1) << Shift(Depth)));

    /// <summary>Whether this is the given key, or lies below it.</summary>
    public bool IsWithin(PartKey outer) => outer == Root || (Packed ^ outer.Packed) >> Shift(outer.Depth - 1) == 0;

    public int CompareTo(PartKey other) => Packed.CompareTo(other.Packed);

    private static int Shift(int level) => (MaxDepth - 1 - level) * StepBits;
}
