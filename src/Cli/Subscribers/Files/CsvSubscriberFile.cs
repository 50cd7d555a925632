using CsvHelper;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>Subscribers in delimited text, from a card vendor, pySim, srsRAN, a spreadsheet or an export.</summary>
internal sealed class CsvSubscriberFile : SubscriberFile
{
    private const int HeadLength = 128 * 1024;
    private const int LongestRow = 64 * 1024;

    private readonly Stream stream;
    private readonly CsvReader csv;
    private readonly CsvColumns columns;
    private readonly int headerLines;

    public CsvSubscriberFile(string path, Stream stream, ShortImsis shortImsis)
        : base(path)
    {
        this.stream = stream;
        var text = TextFile.OpenText(stream);
        var head = new char[HeadLength];
        var lines = new string(head, 0, text.ReadBlock(head)).Split('\n');
        try
        {
            var layout = CsvLayout.Detect(lines);
            headerLines = layout.HeaderLines;
            columns = new CsvColumns(layout.Headings, shortImsis);
            var dialect = CsvLayout.Dialect(layout.Delimiter) with
            {
                TrackLineNumbers = true,
                MaxRecordSize = LongestRow,
                OnMalformedRecord = RefuseOpenQuote,
            };
            csv = CsvReader.Create(new JoinedReader(string.Join('\n', lines[headerLines..]), text), dialect);
        }
        catch (FormatException fault)
        {
            throw new CommandException($"{path}: {fault.Message}");
        }
        catch (CellException fault)
        {
            throw Refusal(headerLines, field: null, fault.Message);
        }
    }

    public override double Progress => stream.CanSeek ? (double)stream.Position / stream.Length : 0;

    public override IReadOnlyList<string> IgnoredColumns => columns.Ignored;

    public override void Dispose()
    {
        csv.Dispose();
        stream.Dispose();
    }

    protected override IEnumerable<SubscriberRow> ReadRows()
    {
        while (Next() is { } row)
        {
            yield return row;
        }
    }

    protected override string NameOf(long line) => $"line {line}";

    protected override string? ColumnOf(string field) => columns.NameOf(field);

    /// <summary>Such a quote would swallow the subscribers after it. Those of <c>="00101"</c> are harmless.</summary>
    private void RefuseOpenQuote(CsvMalformedRecord record)
    {
        var text = record.RawRecord.AsSpan().TrimEnd();
        var isOpen = record.Reason != CsvMalformedReason.StrayQuote || int.IsOddInteger(text.Count('"'));
        if (isOpen && text.Contains('\n'))
        {
            throw Refusal(headerLines + record.LineNumber, null, "a quote is opened and not closed; remove it");
        }
    }

    private SubscriberRow? Next()
    {
        try
        {
            while (csv.Read())
            {
                var cells = Cells.Of(csv);
                if (!Cells.IsComment(cells) && Array.Exists(cells, cell => cell != "") && !columns.IsHeader(cells))
                {
                    return columns.Read(headerLines + csv.LineNumber, cells);
                }
            }

            return null;
        }
        catch (CellException fault)
        {
            throw Refusal(headerLines + csv.LineNumber, fault.Field, fault.Message);
        }
        catch (CsvFormatException fault)
        {
            throw Refusal(headerLines + fault.LineNumber, null, "the row does not end; look for a quote left open");
        }
    }

    /// <summary>Reads again the text that was looked at for the layout, and then the rest.</summary>
    private sealed class JoinedReader(string head, TextReader rest) : TextReader
    {
        private readonly StringReader first = new(head);

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer) => first.Read(buffer) is > 0 and var got ? got : rest.Read(buffer);

        protected override void Dispose(bool disposing)
        {
            first.Dispose();
            rest.Dispose();
            base.Dispose(disposing);
        }
    }
}
