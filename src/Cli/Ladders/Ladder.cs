using System.Net;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace SuperChargerMap.Cli.Ladders;

/// <summary>
/// Draws steps as arrows between named columns, with what each says to its right, in at most <see cref="Width"/>
/// characters a line.
/// </summary>
internal sealed class Ladder
{
    public const int Width = 100;
    public const int MaxColumns = 12;

    private const int RoomForColumns = 36;
    private const int KindWidth = 9;

    private readonly IAnsiConsole console;
    private readonly IReadOnlyList<string> columns;
    private readonly Func<Party, string> columnOf;
    private readonly int indent;
    private readonly int pitch;

    /// <param name="columns">The names of the columns, from left to right.</param>
    /// <param name="columnOf">Gives the name of the column in which a party is drawn.</param>
    public Ladder(IAnsiConsole console, IReadOnlyList<string> columns, Func<Party, string> columnOf)
    {
        ArgumentOutOfRangeException.ThrowIfZero(columns.Count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(columns.Count, MaxColumns);
        (this.console, this.columns, this.columnOf) = (console, columns, columnOf);
        indent = Math.Min(columns[0].Length / 2, 4);
        var roomy = Math.Max(8, columns.Max(name => name.Length) + 2);
        pitch = Math.Min(roomy, RoomForColumns / Math.Max(1, columns.Count - 1));
    }

    /// <summary>The width of the margin on the left, in which a step may have a time or a number.</summary>
    public int Margin { get; init; } = 2;

    /// <summary>What is left of a line for the text beside an arrow.</summary>
    private int Room => Width - Margin - (PositionOf(columns.Count - 1) + 1) - 2 - KindWidth;

    /// <summary>Writes the names of the columns, on more than one line if they would touch.</summary>
    public void DrawHeading()
    {
        var lines = new List<string>();
        for (var column = 0; column < columns.Count; column++)
        {
            var start = Math.Max(0, Margin + PositionOf(column) - (columns[column].Length / 2));
            var free = lines.FindIndex(line => line.Length < start);
            if (free < 0)
            {
                free = lines.Count;
                lines.Add("");
            }

            lines[free] = lines[free].PadRight(start) + columns[column];
        }

        lines.ForEach(line => WriteLine(new Segment(line, new Style(decoration: Decoration.Bold))));
    }

    /// <param name="margin">What to write in the margin.</param>
    /// <param name="remark">A line to add under what the step says.</param>
    public void Draw(LadderStep step, string margin = "", string? remark = null)
    {
        var kind = step.Kind == TcapKind.Unidirectional ? "Uni" : step.Kind.ToString();
        var arrow = Arrow(ColumnOf(columnOf(step.From)), ColumnOf(columnOf(step.To)));
        Draw(arrow, kind, margin, Texts(step, remark, Room));
    }

    /// <param name="columnAt">Gives the name of the column in which an address is drawn.</param>
    public void Draw(GtpStep step, Func<IPEndPoint, string> columnAt) => Draw(
        Arrow(ColumnOf(columnAt(step.From)), ColumnOf(columnAt(step.To))),
        "GTP",
        margin: "",
        Texts(step.Name, step.Note ?? "", step.IsRefusal, Room));

    private void Draw(string arrow, string kind, string margin, IEnumerable<Segment[]> texts)
    {
        var faint = new Style(decoration: Decoration.Dim);
        foreach (var text in texts)
        {
            WriteLine(
                [
                    new Segment(margin.PadRight(Margin), faint),
                    new Segment(arrow + "  "),
                    new Segment(kind.PadRight(KindWidth), faint),
                    .. text,
                ]);
            (margin, arrow, kind) = ("", new string(Rails()), "");
        }
    }

    /// <summary>The lines to the right of an arrow.</summary>
    private static IEnumerable<Segment[]> Texts(LadderStep step, string? remark, int room)
    {
        var failed = step.Kind == TcapKind.Abort || step.IsReturned;
        foreach (var component in step.Components)
        {
            var isRefusal = component.Kind is ComponentKind.Error or ComponentKind.Reject;
            foreach (var line in Texts(component.Name, component.Note ?? "", isRefusal, room))
            {
                yield return line;
            }
        }

        foreach (var line in Wrap(step.Note ?? "", room))
        {
            yield return [new Segment(line, failed ? new Style(Color.Red) : Style.Plain)];
        }

        foreach (var line in Wrap(remark ?? "", room))
        {
            yield return [new Segment(line, new Style(decoration: Decoration.Dim))];
        }

        if (step.Components.Count == 0 && step.Note is null && remark is null)
        {
            yield return [];
        }
    }

    /// <summary>A note that does not fit after its name goes under it.</summary>
    private static IEnumerable<Segment[]> Texts(string name, string note, bool isRefusal, int room)
    {
        var style = new Style(isRefusal ? Color.Red : Color.Teal);
        return name.Length + 2 + note.Length <= room
            ? [[new Segment(name), new Segment("  " + note, style)]]
            : Wrap(name, room).Select(line => new[] { new Segment(line) })
                .Concat(Wrap(note, room - 2).Select(line => new[] { new Segment("  " + line, style) }));
    }

    private static IEnumerable<string> Wrap(string text, int room)
    {
        while (text.Length > 0)
        {
            var space = text.Length <= room ? text.Length : text.LastIndexOf(' ', room);
            var end = space > 0 ? space : room;
            yield return text[..end];
            text = text[end..].TrimStart();
        }
    }

    private int PositionOf(int column) => indent + (column * pitch);

    private int ColumnOf(string name) => columns.Index().First(column => column.Item == name).Index;

    private char[] Rails()
    {
        var rails = new char[PositionOf(columns.Count - 1) + 1];
        Array.Fill(rails, ' ');
        for (var column = 0; column < columns.Count; column++)
        {
            rails[PositionOf(column)] = '│';
        }

        return rails;
    }

    private string Arrow(int from, int to)
    {
        var line = Rails();
        var (start, end) = (PositionOf(from), PositionOf(to));
        if (from == to)
        {
            line[start] = '○';
            return new string(line);
        }

        var rightwards = from < to;
        Array.Fill(line, '─', Math.Min(start, end) + 1, Math.Abs(end - start) - 1);
        line[start] = rightwards ? '├' : '┤';
        line[rightwards ? end - 1 : end + 1] = rightwards ? '>' : '<';
        return new string(line);
    }

    private void WriteLine(params Segment[] segments) => console.Write(new Line(segments));

    /// <summary>Text that is written as it stands, where a paragraph would be folded to the terminal's width.</summary>
    private sealed class Line(Segment[] segments) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth)
        {
            var last = Array.FindLastIndex(segments, segment => !string.IsNullOrWhiteSpace(segment.Text));
            var trimmed = new Segment(segments[last].Text.TrimEnd(), segments[last].Style);
            return [.. segments[..last], trimmed, Segment.LineBreak];
        }
    }
}
