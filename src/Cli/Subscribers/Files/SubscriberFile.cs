using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Subscribers.Files;

/// <summary>One subscriber of a file.</summary>
/// <param name="Line">Its line, or its id in a database.</param>
/// <param name="Document">The fields that the file has, as the admin API takes them in a PUT or an import.</param>
internal sealed record SubscriberRow(long Line, Imsi Imsi, Msisdn? Msisdn, JsonObject Document);

/// <summary>What to do with an IMSI that seems to have lost its leading zeros in a spreadsheet.</summary>
internal enum ShortImsis
{
    Refuse,
    Keep,
    Pad,
}

/// <summary>A file of subscribers in any layout that labs have. It is read once, as a stream.</summary>
internal abstract class SubscriberFile(string path) : IDisposable
{
    /// <summary>How much has been read, from 0 to 1.</summary>
    public abstract double Progress { get; }

    /// <summary>The columns that mean nothing to an HLR, such as PINs.</summary>
    public virtual IReadOnlyList<string> IgnoredColumns => [];

    protected string Path => path;

    /// <exception cref="CommandException">The file is missing, or its layout cannot be told.</exception>
    public static SubscriberFile Open(string path, ShortImsis shortImsis = ShortImsis.Refuse)
    {
        if (!File.Exists(path))
        {
            throw new CommandException($"{path}: there is no such file; give a CSV file or an osmo-hlr database");
        }

        var stream = File.OpenRead(path);
        try
        {
            switch (StartOf(stream))
            {
                case var start when start.AsSpan().StartsWith("SQLite format 3\0"u8):
                    stream.Dispose();
                    return new OsmoHlrDatabase(path);
                case [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..]:
                    throw new CommandException($"{path}: this is a workbook or an archive; save the sheet as CSV");
                default:
                    return new CsvSubscriberFile(path, stream, shortImsis);
            }
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>
    /// The subscribers in the order of the file. A repeated IMSI or MSISDN shows only after the last, so act on none
    /// before all have been read.
    /// </summary>
    /// <exception cref="CommandException">Names the line, the column and the cause, and never shows a key.</exception>
    public IEnumerable<SubscriberRow> Read()
    {
        var (imsis, msisdns) = (new Repeats(), new Repeats());
        foreach (var row in ReadRows())
        {
            imsis.Add(row.Imsi.Packed, row.Line);
            if (row.Msisdn is { } msisdn)
            {
                msisdns.Add(msisdn.Packed, row.Line);
            }

            yield return row;
        }

        if (imsis.Find() is var (imsi, first, second))
        {
            throw Refusal(second, "imsi", $"IMSI {Imsi.Unpack(imsi)} is a duplicate of {NameOf(first)}; keep one");
        }

        if (msisdns.Find() is var (number, earlier, later))
        {
            var cause = $"MSISDN {Msisdn.Unpack(number)} is a duplicate of {NameOf(earlier)}";
            throw Refusal(later, "msisdn", $"{cause}; each subscriber needs its own");
        }
    }

    /// <summary>The error for a field of the API, in terms of this file.</summary>
    public CommandException Refusal(long line, string? field, string cause) => new(
        field is not null && ColumnOf(field) is { } column
            ? $"{path}: {NameOf(line)}, column {column}: {cause}"
            : $"{path}: {NameOf(line)}: {cause}");

    public abstract void Dispose();

    protected abstract IEnumerable<SubscriberRow> ReadRows();

    protected abstract string NameOf(long line);

    protected abstract string? ColumnOf(string field);

    /// <summary>A pipe cannot be looked into, and is taken for text.</summary>
    private static byte[] StartOf(FileStream stream)
    {
        var start = new byte[16];
        if (stream.CanSeek)
        {
            RandomAccess.Read(stream.SafeFileHandle, start, fileOffset: 0);
        }

        return start;
    }
}
