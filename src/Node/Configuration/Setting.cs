namespace SuperChargerMap.Node.Configuration;

/// <summary>A part of a configuration, not yet given a type.</summary>
/// <param name="Origin">Where it was written: <c>hlr.yaml:7</c>, or the name of an environment variable.</param>
internal abstract record Setting(string Origin)
{
    /// <summary>Text as it was written, so that 00101 keeps its zeros. Null where the value is left out.</summary>
    public sealed record Scalar(string Origin, string? Text) : Setting(Origin);

    public sealed record Sequence(string Origin, IReadOnlyList<Setting> Items) : Setting(Origin);

    public sealed record Mapping(string Origin, IReadOnlyDictionary<string, Setting> Entries) : Setting(Origin);
}
