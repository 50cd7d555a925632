using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;

namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>Undoes what people and spreadsheets do to a cell, where only one meaning is possible.</summary>
internal static partial class Cells
{
    /// <summary>Longer text may be a key in the wrong column.</summary>
    private const int LongestShown = 20;

    /// <summary>The cells of the current row, cleaned.</summary>
    public static string[] Of(CsvReader csv)
    {
        var cells = new string[csv.FieldCount];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = Clean(csv.GetString(i));
        }

        return cells;
    }

    /// <summary>The digits of an IMSI or a telephone number.</summary>
    public static string Digits(string text)
    {
        if (IsDigits(text))
        {
            return text;
        }

        if (Scientific().Match(text) is { Success: true } number)
        {
            var kept = NotADigit().Replace(number.Groups["mantissa"].Value, "");
            return kept.Length == 1 + int.Parse(number.Groups["exponent"].ValueSpan, CultureInfo.InvariantCulture)
                ? kept
                : throw new FormatException(
                    $"{Show(text)} was rounded by a spreadsheet, and its digits are lost; "
                    + "open the original file with this column as text, and save it again");
        }

        var digits = Grouped().IsMatch(text) ? NotADigit().Replace(text, "") : Decoration().Replace(text, "");
        return IsDigits(digits) && !text.Contains("(0)", StringComparison.Ordinal)
            ? digits
            : throw new FormatException($"{Show(text)} is not a number; give only its digits");
    }

    /// <summary>The digits of a hex value, unchecked.</summary>
    public static string Hex(string text)
    {
        var digits = text is ['0', 'x' or 'X', .. var rest] ? rest : text;
        return digits.All(char.IsAsciiHexDigit) ? digits : HexSpacing().Replace(digits, "");
    }

    public static bool IsDigits(string text) => text != "" && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    /// <summary>A spreadsheet's errors also begin with #, and a subscriber that has one must not vanish.</summary>
    public static bool IsComment(string[] row) =>
        row is [['#', ..] first, .. var rest] && !(ErrorValue().IsMatch(first) && rest.Any(cell => cell != ""));

    /// <summary>Whether a cell holds a long number, whole or rounded, as the line of a subscriber does.</summary>
    public static bool LooksLikeImsi(string text) => LongNumber().IsMatch(text) || Scientific().IsMatch(text);

    public static bool LooksLikeKey(string text) => Hex(text) is { Length: >= 28 } hex && hex.All(char.IsAsciiHexDigit);

    /// <summary>A cell as an error may show it.</summary>
    public static string Show(string text) => text.Length <= LongestShown && !text.Any(char.IsControl)
        ? $"\"{text}\""
        : $"a value of {text.Length} characters";

    /// <summary>Drops spaces, and the marks that make a spreadsheet keep a number as text.</summary>
    private static string Clean(string cell)
    {
        var text = cell.AsSpan().ContainsAnyExceptInRange('!', '~') ? Invisible().Replace(cell, "").Trim() : cell;
        return text switch
        {
            ['=', '"', .. var inner, '"'] => inner.Trim(),
            ['\'', .. var inner, '\''] => inner.Trim(),
            ['\'', .. var rest] => rest.Trim(),
            _ => text,
        };
    }

    [GeneratedRegex(@"[\p{Cf}\x1a]")]
    private static partial Regex Invisible();

    [GeneratedRegex("^[+]?(?<mantissa>[0-9]([.,][0-9]+)?)[eE][+]?(?<exponent>[0-9]{1,3})$")]
    private static partial Regex Scientific();

    [GeneratedRegex("^[0-9]{1,3}([.,'’][0-9]{3}){2,}$")]
    private static partial Regex Grouped();

    [GeneratedRegex("[^0-9]")]
    private static partial Regex NotADigit();

    [GeneratedRegex(@"^\(?\+|[\s\p{Pd}()]|[.,]00?$")]
    private static partial Regex Decoration();

    [GeneratedRegex("^#(#{2,}|N/?[ADV]|[A-Z/0]+[!?])$")]
    private static partial Regex ErrorValue();

    [GeneratedRegex(@"[\s:-]")]
    private static partial Regex HexSpacing();

    [GeneratedRegex(@"^[0-9](\s?[0-9]){11,}$")]
    private static partial Regex LongNumber();
}
