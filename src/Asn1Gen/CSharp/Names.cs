using System.Text.RegularExpressions;

namespace SuperChargerMap.Asn1Gen.CSharp;

/// <summary>The C# spelling of the standard's names.</summary>
internal static partial class Names
{
    /// <summary>Drops hyphens and folds each run of capitals: VLR-Capability becomes VlrCapability.</summary>
    public static string Pascal(string name) => string.Concat(
        Word().Matches(name).Select(word => char.ToUpperInvariant(word.Value[0]) + word.Value[1..].ToLowerInvariant()));

    /// <summary>The name of a property, which may be neither that of its record nor that of a shared member.</summary>
    public static string Property(string field, string record) => Pascal(field) is var name
        && (name == Pascal(record) || name is "Unknown" or "Syntax" or "RecordType")
            ? name + "Value"
            : name;

    // A run of capitals ends before the capital that begins the next word (GPRSData) or a version (ForSMV2), but
    // keeps a plural s (CSIs).
    [GeneratedRegex("[A-Z]+(?=V[0-9]$)|[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])|[A-Z]?[a-z][a-z0-9]*|[0-9][a-z0-9]*")]
    private static partial Regex Word();
}
