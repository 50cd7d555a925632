using CsvHelper;

namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>How a CSV file is laid out, as told from its first lines.</summary>
/// <param name="HeaderLines">How many lines come before the subscribers.</param>
internal sealed record CsvLayout(char Delimiter, string[] Headings, int HeaderLines)
{
    private const int MostLinesAbove = 1000;

    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    private static readonly string[] PySimProg = ["name", "ICCID", "MCC", "MNC", "IMSI", "SMSP", "Ki", "OPc"];

    private static readonly string[] SrsRan =
        ["Name", "Auth", "IMSI", "Key", "OP_Type", "OP/OPc", "AMF", "SQN", "QCI", "IP_alloc"];

    /// <summary>Finds the header among the titles and comments above the first subscriber.</summary>
    /// <exception cref="FormatException">Nothing says which column is which.</exception>
    public static CsvLayout Detect(string[] lines)
    {
        var above = new List<Line>();
        foreach (var line in lines.Take(MostLinesAbove).Select((text, index) => new Line(index + 1, text)))
        {
            if (!line.LooksLikeSubscriber)
            {
                above.Add(line);
            }
            else if ((FromHeader(above, line) ?? FromColumns(line)) is { } layout)
            {
                return layout;
            }
            else if (!line.CouldBeTitle)
            {
                throw new FormatException(
                    $"line {line.Number}: no header above this line says which column is which; "
                    + "add one, such as imsi,msisdn,k,opc");
            }
        }

        return FromHeader(above, firstRow: null) ?? throw new FormatException(
            lines.All(string.IsNullOrWhiteSpace)
                ? "the file is empty"
                : "no line is a header with an IMSI column; add one, such as imsi,msisdn,k,opc");
    }

    public static CsvReaderOptions Dialect(char delimiter) =>
        new() { Separator = delimiter, HasHeader = false, TrimWhitespace = true };

    private static CsvLayout? FromHeader(List<Line> above, Line? firstRow)
    {
        // srsRAN's header is a comment, but a comment that lists fields must not outweigh a real header.
        var header = above
            .Where(line => line.Fields.Contains("imsi"))
            .MaxBy(line => (!line.IsComment && line.Fields.Length > 1, line.Fields.Length, line.Number));
        return header is null
            ? null
            : new CsvLayout((header.IsComment ? firstRow ?? header : header).Delimiter, header.Headings, header.Number);
    }

    /// <summary>The two layouts that programs write without a header.</summary>
    private static CsvLayout? FromColumns(Line line)
    {
        var headings = line.Values switch
        {
            [_, _, { Length: <= 3 } mcc, { Length: <= 3 } mnc, var imsi, _, _, _]
                when Cells.IsDigits(mcc + mnc) && Cells.LooksLikeImsi(imsi) => PySimProg,
            [_, _, _, _, var type, _, _, _, _, _] when ColumnNames.Fold(type) is "op" or "opc" => SrsRan,
            _ => null,
        };
        return headings is null ? null : new CsvLayout(line.Delimiter, headings, line.Number - 1);
    }

    private sealed class Line
    {
        public Line(int number, string text)
        {
            Number = number;
            (Delimiter, Values) = Delimiters
                .Select(delimiter => (Delimiter: delimiter, Values: Split(text, delimiter)))
                .MaxBy(split => (split.Values.Count(IsHeading), split.Values.Length));

            // A comment may lead up to its list, as in "# Format: Name,Auth,IMSI".
            Headings = IsComment ? [Values[0].Split(':')[^1].TrimStart('#', ' ', '"'), .. Values[1..]] : Values;
            Fields = [.. Headings.Select(ColumnNames.FieldOf).OfType<string>()];
        }

        public int Number { get; }

        public char Delimiter { get; }

        public string[] Values { get; }

        public string[] Headings { get; }

        public string[] Fields { get; }

        public bool IsComment => Cells.IsComment(Values);

        public bool LooksLikeSubscriber =>
            !IsComment && Values.Any(value => Cells.LooksLikeImsi(value) || Cells.LooksLikeKey(value));

        public bool CouldBeTitle =>
            !Values.Any(Cells.LooksLikeKey) && Values.Any(value => value.Count(char.IsLetter) > 1);

        private static bool IsHeading(string value) => ColumnNames.FieldOf(value) is not null;

        private static string[] Split(string text, char delimiter)
        {
            using var csv = CsvReader.FromText(text, Dialect(delimiter));
            var cells = csv.Read() ? Cells.Of(csv) : [];
            return cells[..(Array.FindLastIndex(cells, cell => cell != "") + 1)];
        }
    }
}
