using System.Text;
using Microsoft.Extensions.Logging;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>
/// Keeps subscriber data over a restart, so that a restart causes no wave of downloads. A copy is written with its age
/// in one entry, and comes back as retained data. However old it is, the HLR's age check so decides whether it is used.
/// </summary>
internal sealed partial class RetainedDataStore
{
    /// <summary>"SCMV" and "SCMS" in ASCII.</summary>
    private const int VlrApplicationId = 0x53434D56;
    private const int SgsnApplicationId = 0x53434D53;
    private const int Format = 1;
    private const int EntriesPerPage = 4096;

    private readonly ServingSide side;
    private readonly IJournal journal;
    private readonly ILogger log;

    /// <summary>What the data was downloaded for. It heads each page, and other pages are discarded (rule 8).</summary>
    private readonly Octets abilities;

    private Task saving = Task.CompletedTask;
    private long nextPage = 1;
    private long savedRevision;
    private bool hasForeignPages;

    /// <exception cref="StartupException">The journal cannot be read.</exception>
    public RetainedDataStore(ServingSide side, IJournal journal)
    {
        (this.side, this.journal) = (side, journal);
        log = side.Context.Logs.CreateLogger<RetainedDataStore>();
        abilities = AbilitiesOf(side.Options);
        try
        {
            Load();
        }
        catch (StoreException failure)
        {
            throw new StartupException($"{failure.Message}; delete it, since the HLRs have all that it held", failure);
        }
    }

    private enum PageKind
    {
        Copies,

        /// <summary>Written only at a shutdown, since after a crash an evicted mobile may have come back.</summary>
        Evictions,

        /// <summary>The node has run since, so the evictions before this page are out of date.</summary>
        Start,
    }

    public static IJournal? OpenJournal(ServingOptions options, Domain domain) => options.Data switch
    {
        null => null,
        var folder when domain == Domain.Cs => new SqliteJournal(folder, "vlr.db", VlrApplicationId),
        var folder => new SqliteJournal(folder, "sgsn.db", SgsnApplicationId),
    };

    /// <returns>The timer of the periodic saves.</returns>
    public async Task<ITimer> StartAsync()
    {
        try
        {
            await journal.AppendAsync(nextPage, NewPage(PageKind.Start).Written, hasForeignPages ? nextPage : 0);
            nextPage++;
        }
        catch (StoreException failure)
        {
            throw new StartupException($"{failure.Message}; make room, or remove the key data", failure);
        }

        return side.Context.Loop.Every(side.Options.SavePeriod, () =>
        {
            if (saving.IsCompleted && savedRevision != side.Visitors.Revision)
            {
                saving = SaveAsync(evictions: []);
            }
        });
    }

    public async Task StopAsync()
    {
        await saving;
        await SaveAsync([.. side.Database.Evicted.All]);
        await journal.DisposeAsync();
    }

    private static Octets AbilitiesOf(ServingOptions options) => new(Encoding.UTF8.GetBytes(string.Join(
        ';',
        Format,
        options.Number,
        options.SuperCharger,
        options.CamelPhaseBits(),
        string.Join(',', options.UnsupportedTeleservices.Order()),
        string.Join(',', options.Zones.Select(zone => zone.Code).Order()))));

    private static void Write(PageWriter page, Visitor visitor)
    {
        if (visitor.Copy is { Age: { } age, Data: var data })
        {
            page.Imsi(visitor.Imsi);
            page.Age(age);
            page.Octets(data.Encoded.Span);
            page.Number(visitor.Temsi is { } temsi ? temsi.Value + 1L : 0);
        }
    }

    [LoggerMessage(LogLevel.Information, "Loaded the retained data of {Count} subscribers")]
    private static partial void LogLoaded(ILogger log, int count);

    [LoggerMessage(LogLevel.Information, "Discarded the retained data: it was downloaded under another configuration")]
    private static partial void LogDiscarded(ILogger log);

    [LoggerMessage(LogLevel.Warning, "Could not save the retained data, so a restart will cause downloads: {Reason}")]
    private static partial void LogNotSaved(ILogger log, string reason);

    private void Load()
    {
        var page = new PageReader();
        List<Imsi> evictions = [];
        foreach (var (number, octets) in journal.Read())
        {
            nextPage = number + 1;
            page.Open(octets);
            if (page.Octets() != abilities)
            {
                hasForeignPages = true;
                continue;
            }

            var kind = (PageKind)page.Number();
            if (kind == PageKind.Start)
            {
                evictions.Clear();
            }

            while (!page.AtEnd)
            {
                if (kind == PageKind.Copies)
                {
                    ReadCopy(page);
                }
                else
                {
                    evictions.Add(page.Imsi());
                }
            }
        }

        evictions.ForEach(side.Database.Evicted.Add);
        savedRevision = side.Visitors.Revision;
        if (hasForeignPages)
        {
            LogDiscarded(log);
        }

        LogLoaded(log, side.Visitors.Count);
    }

    private void ReadCopy(PageReader page)
    {
        var (imsi, age) = (page.Imsi(), page.Age());
        var copy = new DataCopy(SubscriberData.Decode(page.Octets()), age);
        var temsi = page.Number();

        // A save that broke off repeats records of the one before it, and the capacity may have been lowered.
        var visitors = side.Visitors;
        var full = visitors.Count >= side.Options.Capacity;
        if ((visitors.Find(imsi) ?? (full ? visitors.Oldest(VisitorQueue.Retained) : null)) is { } replaced)
        {
            visitors.Remove(replaced);
        }

        var visitor = visitors.Add(imsi, copy);
        (visitor.SuperCharged, visitor.Reloaded) = (true, true);
        visitor.Temsi = temsi == 0 ? null : new Tmsi((uint)(temsi - 1));
    }

    /// <summary>Writes a page at a time while the node goes on. The last page drops the save before this one.</summary>
    private async Task SaveAsync(Imsi[] evictions)
    {
        var (first, revision) = (nextPage, side.Visitors.Revision);
        try
        {
            await AppendAllAsync(PageKind.Copies, side.Visitors.ToArray(), Write);
            await AppendAllAsync(PageKind.Evictions, evictions, (page, imsi) => page.Imsi(imsi));
            await journal.AppendAsync(nextPage, NewPage(PageKind.Copies).Written, keepFrom: first);
            (nextPage, savedRevision) = (nextPage + 1, revision);
        }
        catch (StoreException failure)
        {
            LogNotSaved(log, failure.Message);
        }
    }

    private async Task AppendAllAsync<T>(PageKind kind, T[] entries, Action<PageWriter, T> write)
    {
        foreach (var chunk in entries.Chunk(EntriesPerPage))
        {
            var page = NewPage(kind);
            Array.ForEach(chunk, entry => write(page, entry));
            await journal.AppendAsync(nextPage, page.Written, keepFrom: 0);
            nextPage++;
        }
    }

    private PageWriter NewPage(PageKind kind)
    {
        var page = new PageWriter();
        page.Octets(abilities.Span);
        page.Number((int)kind);
        return page;
    }
}
