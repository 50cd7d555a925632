namespace SuperChargerMap.Mobility.Authentication;

/// <summary>Keys that no card can have. The message never shows a key.</summary>
/// <param name="field">The faulty value, by its name in the admin API.</param>
public sealed class SimKeysException(string field, string message) : FormatException(message)
{
    public string Field { get; } = field;
}
