using System.Globalization;
using Spectre.Console;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Cli.Ladders;

/// <summary>Draws a capture of an unknown network: a column for each point code, a page at a time.</summary>
internal sealed class CaptureLadder(IAnsiConsole console)
{
    private const int ColumnsOnAPage = 7;
    private const int StepsOnAPage = 10_000;
    private const int TitlesInTheKey = 4;

    private readonly List<LadderStep> page = [];
    private readonly List<PointCode> columns = [];
    private DateTimeOffset? start;
    private int steps;
    private int dialogues;

    /// <exception cref="CommandException">The file cannot be read to its end. What came before is drawn.</exception>
    public void Draw(string path)
    {
        var reader = new LadderReader();
        try
        {
            foreach (var step in reader.Steps(PcapReader.Read(path)))
            {
                Add(step);
            }
        }
        catch (CaptureException fault)
        {
            throw new CommandException(fault.Message, fault);
        }
        finally
        {
            DrawPage();
        }

        Say($"{Count(steps, "TCAP message")} in {Count(dialogues, "dialogue")}");
        if (reader.Incomplete > 0)
        {
            Say($"Not drawn: {Count(reader.Incomplete, "message")} with a segment missing");
        }

        if (reader.Unreadable > 0)
        {
            Say($"Not drawn: {Count(reader.Unreadable, "unreadable message")}; the first is {reader.FirstUnreadable}");
        }
    }

    private static string Count(int number, string noun) => number == 1 ? $"1 {noun}" : $"{number} {noun}s";

    private void Add(LadderStep step)
    {
        PointCode[] ends = [step.From.PointCode, step.To.PointCode];
        if (page.Count == StepsOnAPage || columns.Union(ends).Count() > ColumnsOnAPage)
        {
            DrawPage();
        }

        columns.AddRange([.. ends.Except(columns)]);
        page.Add(step);
        start ??= step.Time;
        steps++;
    }

    private void DrawPage()
    {
        if (page.Count == 0)
        {
            return;
        }

        var names = columns.ToDictionary(column => column, NameOf);
        columns.ForEach(column => DrawKey(column, names[column]));
        Say("");

        var margin = page.Max(step => MarginOf(step).Length);
        var ladder = new Ladder(console, [.. columns.Select(column => names[column])], party => names[party.PointCode])
        {
            Margin = margin + 1,
        };
        ladder.DrawHeading();
        foreach (var step in page)
        {
            var isFirst = step.Dialogue.Number > dialogues;
            dialogues = Math.Max(dialogues, step.Dialogue.Number);
            ladder.Draw(step, MarginOf(step), isFirst && step.Imsi is { } imsi ? $"IMSI {imsi}" : null);
        }

        Say("");
        page.Clear();
        columns.Clear();
    }

    private string MarginOf(LadderStep step) => string.Create(
        CultureInfo.InvariantCulture, $"{(step.Time - start!.Value).TotalSeconds,7:F3} #{step.Dialogue.Number}");

    /// <summary>The parties that send from a point code, or failing that those called there.</summary>
    private List<Party> PartiesAt(PointCode column)
    {
        var senders = page.Select(step => step.From).Where(party => party.PointCode == column).ToList();
        var called = page.Select(step => step.To).Where(party => party.PointCode == column);
        return senders.Count > 0 ? senders : [.. called];
    }

    // Several subsystems at one point code are a GLR, an STP or a VLR with its MSC: no one name would be right.
    private string NameOf(PointCode column) =>
        PartiesAt(column).Select(party => party.Subsystem).Distinct().ToList() is [{ } only] && Enum.IsDefined(only)
            ? $"{(only == Subsystem.GsmScf ? "SCF" : Json.Name(only).ToUpperInvariant())} {column}"
            : $"PC {column}";

    private void DrawKey(PointCode column, string name)
    {
        var titles = PartiesAt(column).Select(party => party.Title).OfType<string>().Distinct().ToList();
        var more = titles.Count > TitlesInTheKey ? $" and {titles.Count - TitlesInTheKey} more" : "";
        Say($"{name,-10} {(titles.Count == 0 ? "no title" : string.Join(", ", titles.Take(TitlesInTheKey)))}{more}");
    }

    private void Say(string line) => console.Profile.Out.Writer.WriteLine(line);
}
