using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Hlr.Restoration;

/// <summary>An online copy of the subscriber base, as a journal on which an HLR can start.</summary>
internal static class Backup
{
    /// <summary>Few enough to leave the event loop to signalling between pages.</summary>
    private const int SubscribersPerPage = 2000;

    /// <summary>
    /// Records never change, so the list of them at one moment is a consistent copy. Each bears the mark of the backup
    /// until <see cref="HlrRestoration"/> has dealt with it, which therefore happens exactly once, crash or no crash.
    /// </summary>
    public static async Task WriteAsync(ISubscriberStore store, IJournal target, DateTimeOffset now)
    {
        var (format, page, number) = (new SubscriberFormat(), new PageWriter(), 0);
        foreach (var subscribers in (await store.SelectAsync(_ => true)).Chunk(SubscribersPerPage))
        {
            foreach (var subscriber in subscribers)
            {
                page.Imsi(subscriber.Imsi);
                format.Write(page, before: null, subscriber with { BackupTime = (uint)now.ToUnixTimeSeconds() });
            }

            await target.AppendAsync(++number, page.Written, keepFrom: 0);
            page.Clear();
        }
    }

    /// <summary>Reads every subscriber in a backup, and counts them.</summary>
    public static int Verify(IJournal backup)
    {
        var (format, reader, count) = (new SubscriberFormat(), new PageReader(), 0);
        foreach (var (_, page) in backup.Read())
        {
            for (reader.Open(page); !reader.AtEnd;)
            {
                var subscriber = format.Read(reader, reader.Imsi(), before: null);
                if (subscriber is not { BackupTime: > 0 })
                {
                    throw new StoreException("a subscriber in it lacks the mark of a backup");
                }

                count += subscriber.Deleted ? 0 : 1;
            }
        }

        return count;
    }
}
