using System.Text.RegularExpressions;
using SuperChargerMap.Hlr.Admin;

namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>The names that people, card vendors and other programs give to columns.</summary>
internal static partial class ColumnNames
{
    // Columns that are not fields of the API, but decide one.
    public const string OpOrOpc = "op/opc";
    public const string OpType = "op_type";
    public const string DecimalSqn = "sqn_dec";
    public const string HexSqn = "sqn_hex";

    private static readonly Dictionary<string, string> Fields = new(
        SubscriberDocument.SettableFields.Concat([OpOrOpc, OpType, DecimalSqn, HexSqn]).ToDictionary(Fold))
    {
        ["phone"] = "msisdn",
        ["phonenumber"] = "msisdn",
        ["mobilenumber"] = "msisdn",
        ["ki"] = "k",
        ["key"] = "k",
        ["top"] = "op",
        ["topc"] = "opc",
        ["opcop"] = OpOrOpc,
        ["oporopc"] = OpOrOpc,
        ["auth"] = "algorithm",
        ["algo"] = "algorithm",
        ["indbitlen"] = "ind_bits",
        ["apn"] = "apns",
        ["namcs"] = "cs_access",
        ["namps"] = "ps_access",
    };

    /// <summary>The field that a heading names, or null. A remark in brackets, as in "Ki (hex)", is dropped.</summary>
    public static string? FieldOf(string heading)
    {
        if (heading.ToLowerInvariant() is var path && path.Contains('.') && FieldValues.TypeOf(path) is not null)
        {
            return path;
        }

        var whole = Fields.GetValueOrDefault(Fold(heading));
        var plain = Fields.GetValueOrDefault(Fold(Remark().Replace(heading, "")));

        // "OP (OPc)" and "OP (or OPc)" could be either, and "Key (OPc)" is not K.
        var remarksOnOp = Remark().Match(heading).Value.Contains("op", StringComparison.OrdinalIgnoreCase);
        return whole ?? (remarksOnOp && plain is "k" or "op" or "opc" ? OpOrOpc : plain);
    }

    public static string Fold(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    [GeneratedRegex(@"[(\[].*[)\]]")]
    private static partial Regex Remark();
}
