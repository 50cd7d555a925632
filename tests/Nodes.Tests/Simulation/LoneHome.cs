using SuperChargerMap.Hlr;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>An HLR that runs alone, and loses in a crash what it had not synced.</summary>
internal sealed class LoneHome(TestNetwork network, Referee referee, IReadOnlyList<Imsi> imsis, string settings) : IHome
{
    private MemoryDisk disk = null!;
    private TaskCompletionSource crash = new();

    public HlrRole Hlr { get; private set; } = null!;

    public Subscriber? Find(Imsi imsi) => ((JournaledSubscriberStore)Hlr.Home.Store).Find(imsi);

    public async Task StartAsync(MemoryDisk disk)
    {
        Hlr = await network.StartHlrAsync(settings, this.disk = disk);
        crash = new TaskCompletionSource();
        referee.Watch(Hlr.Home);
        imsis.ToList().ForEach(imsi => referee.NoteVersion(imsi, Find(imsi)));
    }

    public void Crash()
    {
        network.Links.Detach(new PointCode(TestNetwork.HlrCode));
        disk.Open();
        crash.SetResult();
    }

    public async Task StrikeAsync()
    {
        Crash();
        await network.Loop.Delay(World.LongestDelay * 2);
        await StartAsync(disk);
    }

    public async Task ChangeAsync(Imsi imsi, Func<Subscriber?, Subscriber?> change)
    {
        if (!crash.Task.IsCompleted)
        {
            var stored = Hlr.Provisioning.ChangeAsync(imsi, change).AsTask();
            referee.NoteVersion(imsi, Find(imsi));
            await await Task.WhenAny(stored, crash.Task);
        }
    }
}
