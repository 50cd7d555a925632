using SuperChargerMap.Hlr;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>Two front ends, of which one at a time crashes or loses the database. Notices get lost too.</summary>
internal sealed class SharedHome(TestNetwork network, Referee referee, IReadOnlyList<Imsi> imsis, string settings)
    : IHome
{
    private TestFrontEnds frontEnds = null!;

    public HlrRole Hlr => frontEnds[frontEnds.Running[network.Random.Next(frontEnds.Running.Count)]];

    public Subscriber? Find(Imsi imsi) => frontEnds.Database.Store.Find(imsi);

    public async Task StartAsync(MemoryDisk disk)
    {
        var database = new SharedDatabase(network.Loop, network.Random, disk)
        {
            Latency = TimeSpan.FromMilliseconds(network.Random.Next(1, 100)),
        };
        database.Changed += (imsi, after) =>
        {
            if (after is null || Find(imsi) is not { } before
                || (after.Deleted, after.CsAge, after.PsAge) != (before.Deleted, before.CsAge, before.PsAge))
            {
                referee.NoteVersion(imsi, after);
            }
        };
        frontEnds = new TestFrontEnds(network, database, settings);
        imsis.ToList().ForEach(imsi => referee.NoteVersion(imsi, Find(imsi)));
        await Task.WhenAll(Enumerable.Range(0, TestFrontEnds.Count).Select(StartAsync));
    }

    public void Crash() => frontEnds.Running.ToList().ForEach(frontEnds.Crash);

    public async Task StrikeAsync()
    {
        var victim = network.Random.Next(TestFrontEnds.Count);
        var outage = TimeSpan.FromSeconds(network.Random.Next(3, 30));
        frontEnds.Database.LosesNotices = network.Random.Next(4) == 0;
        if (network.Random.Next(2) == 0)
        {
            frontEnds.Crash(victim);
            await network.Loop.Delay(outage);
            await StartAsync(victim);
        }
        else
        {
            frontEnds.ConnectionOf(victim).Cut();
            await network.Loop.Delay(outage);
            frontEnds.ConnectionOf(victim).Mend();
        }

        frontEnds.Database.LosesNotices = false;
    }

    public async Task ChangeAsync(Imsi imsi, Func<Subscriber?, Subscriber?> change)
    {
        try
        {
            var stored = frontEnds.Running.Count == 0
                ? Task.CompletedTask
                : Hlr.Provisioning.ChangeAsync(imsi, change).AsTask();
            await await Task.WhenAny(stored, network.Loop.Delay(World.LongestDelay));
        }
        catch (StoreException)
        {
            // The referee knows from the database whether the change was made.
        }
    }

    private async Task StartAsync(int index)
    {
        await frontEnds.StartAsync(index);
        referee.Watch(frontEnds[index].Home);
    }
}
