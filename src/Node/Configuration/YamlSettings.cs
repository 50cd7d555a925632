using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace SuperChargerMap.Node.Configuration;

/// <summary>Reads one YAML document as settings that remember their lines.</summary>
internal sealed class YamlSettings
{
    private const int MaxDepth = 32;

    private readonly Dictionary<AnchorName, Setting> anchors = [];
    private readonly Parser parser;
    private readonly Func<long, string> originOfLine;

    private YamlSettings(string text, Func<long, string> originOfLine)
    {
        parser = new Parser(new StringReader(text));
        this.originOfLine = originOfLine;
    }

    public static Setting Read(string text, Func<long, string> originOfLine)
    {
        // Text pasted from a web page or a word processor has spaces that YAML does not take for spaces.
        var reader = new YamlSettings(text.Replace('\u00A0', ' '), originOfLine);
        try
        {
            return reader.ReadDocument();
        }
        catch (YamlException fault)
        {
            // The scanner reports a tab at the start of the block that it is in.
            var tabbed = Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ') is ['\t', _, ..]) + 1;
            var blamesTab = fault.Message.Contains(" tab ", StringComparison.Ordinal);
            throw NotYaml(Math.Max(fault.Start.Line, blamesTab ? tabbed : 0), fault.Message);
        }
        catch (InvalidOperationException)
        {
            // This is how YamlDotNet's scanner reports some brackets that are never closed.
            throw NotYaml(reader.parser.Current?.Start.Line ?? 1, "A bracket is not closed.");
        }

        StartupException NotYaml(long line, string cause) => new(
            $"{originOfLine(line)}: this is not valid YAML. {cause} "
            + "Check the brackets, quotes and indentation (spaces, not tabs) around this line.");
    }

    private Setting ReadDocument()
    {
        parser.Consume<StreamStart>();
        Setting? document = null;
        while (parser.TryConsume<DocumentStart>(out var start))
        {
            var next = ReadValue(originOfLine(parser.Current!.Start.Line), depth: 0);
            parser.Consume<DocumentEnd>();
            if (next is not Setting.Scalar { Text: null })
            {
                document = document is null
                    ? next
                    : throw Problem(start, "a second YAML document begins here, but a file describes one node");
            }
        }

        return document ?? new Setting.Scalar(originOfLine(1), null);
    }

    private Setting ReadValue(string origin, int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return anchors.TryGetValue(alias.Value, out var anchored)
                ? anchored with { Origin = origin }
                : throw Problem(alias, "this alias names no anchor above it; put text that begins with * in quotes");
        }

        var start = parser.Consume<NodeEvent>();
        Setting value = start switch
        {
            _ when depth > MaxDepth => throw Problem(start, $"this is nested more than {MaxDepth} deep"),
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new Setting.Scalar(origin, null),
            Scalar scalar => new Setting.Scalar(origin, scalar.Value.Trim()),
            SequenceStart => new Setting.Sequence(origin, ReadItems(depth + 1)),
            _ => new Setting.Mapping(origin, ReadEntries(depth + 1)),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = value;
        }

        return value;
    }

    private List<Setting> ReadItems(int depth)
    {
        var items = new List<Setting>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue(originOfLine(parser.Current!.Start.Line), depth));
        }

        return items;
    }

    private Dictionary<string, Setting> ReadEntries(int depth)
    {
        var entries = new Dictionary<string, Setting>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            if (!parser.TryConsume<Scalar>(out var key))
            {
                throw Problem(parser.Current!, "a key is expected here, as in \"key: value\"");
            }

            if (entries.TryGetValue(key.Value, out var first))
            {
                throw Problem(key, $"{key.Value} is given twice, first at {first.Origin}; remove one");
            }

            entries[key.Value] = ReadValue(originOfLine(key.Start.Line), depth);
        }

        return entries;
    }

    private StartupException Problem(ParsingEvent at, string message) =>
        new($"{originOfLine(at.Start.Line)}: {message}");
}
