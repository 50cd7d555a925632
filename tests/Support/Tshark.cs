namespace SuperChargerMap.Support;

/// <summary>Wireshark's reading of a capture, with its default preferences: the independent decoder.</summary>
public static class Tshark
{
    /// <summary>One row for each packet that passes the filter. Repeats of a field are joined by commas.</summary>
    public static async Task<string[][]> FieldsAsync(string capture, string filter, params string[] fields)
    {
        string[] arguments =
            ["-r", capture, "-Y", filter, "-T", "fields", .. fields.SelectMany(f => new[] { "-e", f })];
        var result = await Programs.RunAsync("tshark", arguments);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        return [.. result.Lines.Select(line => line.Split('\t'))];
    }

    /// <summary>The packets that tshark calls malformed or warns about, each with its complaint.</summary>
    public static async Task<string[]> ComplaintsAsync(string capture)
    {
        const string Filter = "_ws.malformed || _ws.expert.severity >= warning";
        var rows = await FieldsAsync(capture, Filter, "frame.number", "_ws.col.Info", "_ws.expert.message");
        return [.. rows.Select(row => string.Join(": ", row))];
    }
}
