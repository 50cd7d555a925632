using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Hlr.Restoration;

/// <summary>An online copy of the subscriber base, as a journal on which an HLR can start.</summary>
internal static class Backup
{
    /// <summary>
    /// Each subscriber bears the mark of the backup until <see cref="HlrRestoration"/> has dealt with it, which
    /// therefore happens exactly once, crash or no crash.
    /// </summary>
    public static async Task WriteAsync(ISubscriberStore store, IJournal target, DateTimeOffset now)
    {
        var (format, page, number) = (new SubscriberFormat(), new PageWriter(), 0);
        var time = (uint)now.ToUnixTimeSeconds();
        await foreach (var subscribers in store.ScanAllAsync())
        {
            foreach (var subscriber in subscribers)
            {
                page.Imsi(subscriber.Imsi);
                format.Write(page, before: null, subscriber with { BackupTime = time, Claims = [] });
            }

            await target.AppendAsync(++number, page.Written, keepFrom: 0);
            page.Clear();
        }
    }

    /// <exception cref="StoreException">The journal is damaged, or is no backup.</exception>
    public static IEnumerable<Subscriber> Read(IJournal backup)
    {
        var (format, reader) = (new SubscriberFormat(), new PageReader());
        foreach (var (_, page) in backup.Read())
        {
            for (reader.Open(page); !reader.AtEnd;)
            {
                yield return format.Read(reader, reader.Imsi(), before: null) is { BackupTime: > 0 } subscriber
                    ? subscriber
                    : throw new StoreException("a subscriber in it lacks the mark of a backup");
            }
        }
    }
}
