using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Glr.Roamers;

/// <summary>A roamer's stored form. A move rewrites only the registrations, not the profiles.</summary>
internal sealed class RoamerFormat : IRecordFormat<Roamer>
{
    /// <summary>"SCMG" in ASCII.</summary>
    private const int ApplicationId = 0x53434D47;

    private enum Entry
    {
        Deletion = 0,
        Whole = 1,
        State = 2,
    }

    public static IJournal OpenJournal(string folder) => new SqliteJournal(folder, "glr.db", ApplicationId);

    /// <exception cref="StartupException">The journal cannot be read.</exception>
    public static JournaledStore<Roamer> Load(EventLoop loop, IJournal? journal)
    {
        try
        {
            return new(loop, journal ?? new NoJournal(), new RoamerFormat(), new RecordCollection<Roamer>());
        }
        catch (StoreException failure)
        {
            throw new StartupException(
                $"{failure.Message}; delete it, and name the nodes to reset under vlrs and sgsns", failure);
        }
    }

    public void Write(PageWriter page, Roamer? before, Roamer? after)
    {
        var entry = after is null ? Entry.Deletion
            : before is not null && after.HasSameSourceAs(before) ? Entry.State
            : Entry.Whole;
        page.Number((int)entry);
        if (entry == Entry.Whole)
        {
            page.Octets((after!.CsProfile?.Encoded ?? []).Span);
            page.Octets((after.PsProfile?.Encoded ?? []).Span);
        }

        if (after is not null)
        {
            HomeRecordFormat.Write(page, after);
        }
    }

    public Roamer? Read(PageReader page, Imsi imsi, Roamer? before) => (Entry)page.Number() switch
    {
        Entry.Deletion => null,
        Entry.State => HomeRecordFormat.Read(page, before),
        _ => HomeRecordFormat.Read(page, new Roamer(imsi) { CsProfile = Profile(page), PsProfile = Profile(page) }),
    };

    private static SubscriberData? Profile(PageReader page) =>
        page.Octets() is { IsEmpty: false } encoded ? SubscriberData.Decode(encoded) : null;

    private sealed class NoJournal : IJournal
    {
        public IEnumerable<(long Number, byte[] Page)> Read() => [];

        public Task AppendAsync(long number, ReadOnlyMemory<byte> page, long keepFrom) => Task.CompletedTask;

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
