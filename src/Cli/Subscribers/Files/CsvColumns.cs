using System.Text.Json.Nodes;
using SuperChargerMap.Hlr.Admin;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>A cell that cannot be taken as it is.</summary>
internal sealed class CellException(string? field, string cause) : Exception(cause)
{
    public string? Field { get; } = field;
}

/// <summary>The meaning of a CSV file's columns, which turns each row into a subscriber.</summary>
internal sealed class CsvColumns
{
    private const int FullImsi = 15;
    private const int HexDigitsOfSqn = 12;

    private readonly List<Column> columns = [];
    private readonly string[] headings;
    private readonly ShortImsis shortImsis;
    private readonly Column? opType;

    /// <exception cref="CellException">The headings are ambiguous.</exception>
    public CsvColumns(string[] headings, ShortImsis shortImsis)
    {
        (this.headings, this.shortImsis) = (headings, shortImsis);
        foreach (var (index, heading) in headings.Index())
        {
            if (ColumnNames.FieldOf(heading) is { } name)
            {
                Add(new Column(index, heading, name));
            }
        }

        opType = columns.Find(column => column.Field == ColumnNames.OpType);
        if (opType is null && columns.Find(column => column.Field == ColumnNames.OpOrOpc) is { } either)
        {
            throw new CellException(
                null, $"column {either} could be OP or OPc; name it op or opc, or add an op_type column");
        }
    }

    public IReadOnlyList<string> Ignored =>
        [.. headings.Where(heading => heading != "" && ColumnNames.FieldOf(heading) is null)];

    /// <summary>The column from which a field of the API came, such as <c>apns</c> for <c>apns[1]</c>.</summary>
    public string? NameOf(string field)
    {
        var name = field.Split('[')[0];
        var column = columns.Find(each => each.Field == name)
            ?? columns.Find(each => each.Field == name.Split('.')[0])
            ?? columns.Find(each => each.Field == ColumnNames.OpOrOpc && name is "op" or "opc");
        return column?.ToString();
    }

    /// <summary>Whether a row is the header once more, as in files that were joined.</summary>
    public bool IsHeader(string[] cells) => columns.TrueForAll(
        column => column.Heading.Equals(cells.ElementAtOrDefault(column.Index), StringComparison.OrdinalIgnoreCase));

    /// <exception cref="CellException">A cell is wrong or ambiguous.</exception>
    public SubscriberRow Read(long line, string[] cells)
    {
        CheckWidth(cells);
        var document = new JsonObject();
        foreach (var column in columns)
        {
            try
            {
                Set(document, column, cells);
            }
            catch (FormatException fault)
            {
                throw new CellException(column.Field, fault.Message);
            }
        }

        // srsRAN wants an OP in every row, also where the algorithm has none.
        if (opType is not null && (string?)document["algorithm"] == "xor")
        {
            document.Remove("op");
            document.Remove("opc");
        }

        return new SubscriberRow(line, ImsiOf(document), MsisdnOf(document), document);
    }

    private static Msisdn? MsisdnOf(JsonObject document) => (string?)document["msisdn"] switch
    {
        null => null,
        var digits when Msisdn.TryParse(digits, out var msisdn) => msisdn,
        var digits => throw new CellException("msisdn", $"the MSISDN has {digits.Length} digits, but at most 15 fit"),
    };

    private void Add(Column column)
    {
        if (columns.Find(other => other.Field == column.Field) is { } earlier)
        {
            throw new CellException(null, $"columns {earlier} and {column} both give {column.Field}; remove one");
        }

        columns.Add(column);
    }

    private void CheckWidth(string[] cells)
    {
        var filled = Array.FindLastIndex(cells, cell => cell != "") + 1;
        if (filled > headings.Length)
        {
            throw new CellException(
                null,
                $"the row has {filled} cells, but the header names {headings.Length}; "
                + "name every column, and put quotes around a cell that holds the delimiter");
        }

        if (columns.Find(column => column.Index >= cells.Length) is { } missing)
        {
            throw new CellException(
                missing.Field, "the row ends before this column; complete it, or remove it if it is no subscriber");
        }
    }

    private void Set(JsonObject document, Column column, string[] cells)
    {
        var text = cells[column.Index];

        // An empty cell resets a service, but never takes away keys.
        if (column == opType || (text == "" && column.IsOfCard))
        {
            return;
        }

        var field = column.Field is "op" or "opc" or ColumnNames.OpOrOpc ? OperatorKeyIn(column, cells) : column.Field;
        FieldValues.Set(document, field, column.Type, field == "sqn" ? SqnIn(column, text) : text);
    }

    private string OperatorKeyIn(Column column, string[] cells)
    {
        var type = opType is null ? "" : ColumnNames.Fold(cells[opType.Index]);
        return (column.Field, type) switch
        {
            (ColumnNames.OpOrOpc, "op" or "opc") => type,
            (ColumnNames.OpOrOpc, _) => throw new CellException(ColumnNames.OpType, "this must say op or opc"),
            _ when type == "" || type == column.Field => column.Field,
            _ => throw new FormatException($"column {opType} does not agree; name this one OP/OPc to let it decide"),
        };
    }

    /// <summary>srsRAN writes SQN in hex and Osmocom in decimal, so bare digits could be either.</summary>
    private string SqnIn(Column column, string text)
    {
        var isHex = column.Name == ColumnNames.HexSqn || opType is not null || !Cells.IsDigits(text)
            || text.Length == HexDigitsOfSqn || text.TrimStart('0').Length <= 1;
        return column.Name == ColumnNames.DecimalSqn ? text
            : isHex ? $"0x{Cells.Hex(text)}"
            : throw new FormatException(
                $"{Cells.Show(text)} could be decimal or hex; name the column sqn_dec or sqn_hex");
    }

    private Imsi ImsiOf(JsonObject document)
    {
        var digits = (string?)document["imsi"] ?? throw new CellException("imsi", "the IMSI is missing");

        // No country code begins with 1, but what is left of the test code 001 does.
        if (digits is ['1', ..] and { Length: < FullImsi } && shortImsis != ShortImsis.Keep)
        {
            document["imsi"] = digits = shortImsis == ShortImsis.Pad
                ? digits.PadLeft(FullImsi, '0')
                : throw new CellException(
                    "imsi",
                    $"IMSI {digits} has {digits.Length} digits, and seems to have lost its leading zeros in a "
                    + "spreadsheet; import with --pad-imsis to put them back, or --keep-short-imsis if it is right");
        }

        return Imsi.TryParse(digits, out var imsi)
            ? imsi
            : throw new CellException("imsi", $"the IMSI has {digits.Length} digits, but needs 6 to 15");
    }

    private sealed class Column(int index, string heading, string name)
    {
        public int Index => index;

        public string Heading => heading;

        /// <summary>A field of the API, or one of the other <see cref="ColumnNames"/>.</summary>
        public string Name => name;

        public string Field => name is ColumnNames.DecimalSqn or ColumnNames.HexSqn ? "sqn" : name;

        public Type Type => field ??= FieldValues.TypeOf(Field) ?? typeof(Octets);

        public bool IsOfCard => Field == ColumnNames.OpOrOpc || SubscriberDocument.CardFieldTypes.ContainsKey(Field);

        public override string ToString() => $"{Index + 1} ({Heading})";
    }
}
