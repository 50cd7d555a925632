namespace SuperChargerMap.MapCodec;

/// <summary>The argument or result of an operation that has none.</summary>
public sealed class Nothing
{
    private Nothing()
    {
    }

    public static Nothing Value { get; } = new();

    public override string ToString() => "nothing";
}
