using System.Text.Json;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Hlr.Postgres;

/// <summary>A subscriber as it was read, and the version that a write of it must find.</summary>
internal readonly record struct Row(Subscriber? Subscriber, long Version);

/// <summary>A row's <c>record</c> is the journal's whole entry. The other columns are there to search by.</summary>
internal sealed class RowFormat(string database)
{
    /// <summary>A reader keeps each subscription and node that it decodes, so it is replaced now and then.</summary>
    private const int RowsPerReader = 50_000;

    private readonly SubscriberFormat format = new() { OmitsDefaults = true };
    private readonly PageWriter writer = new();
    private PageReader reader = new();
    private int rowsRead;

    /// <summary>A deleted subscriber's number is free at once.</summary>
    public static string? MsisdnOf(Subscriber? subscriber) =>
        subscriber is { Deleted: false } ? subscriber.Msisdn?.ToString() : null;

    /// <summary>Random, so that a row that is deleted and made again has no version that it had before.</summary>
    public static long NewVersion() => Random.Shared.NextInt64(1, long.MaxValue);

    public byte[] Write(Subscriber subscriber)
    {
        writer.Clear();
        format.Write(writer, before: null, subscriber);
        return writer.Written.ToArray();
    }

    /// <exception cref="StoreException">The record is damaged.</exception>
    public Subscriber Read(string imsi, byte[] record)
    {
        if (++rowsRead == RowsPerReader)
        {
            (reader, rowsRead) = (new PageReader(), 0);
        }

        try
        {
            reader.Open(record);
            return format.Read(reader, Imsi.Parse(imsi), before: null) is { } subscriber && reader.AtEnd
                ? subscriber
                : throw new FormatException();
        }
        catch (Exception fault)
            when (fault is ArgumentException or FormatException or JsonException or InvalidCastException)
        {
            throw new StoreException($"the row of IMSI {imsi} in {database} is damaged; restore it from a backup");
        }
    }
}
