using SuperChargerMap.Hlr;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>The scene of most stories: an HLR with one subscriber, and the VLRs A ("vlr1") and B ("vlr2").</summary>
internal sealed record TwoVlrs(TestNetwork Network, MemoryDisk Disk, HlrRole Hlr, ServingSide A, ServingSide B)
{
    public const string Conventional = "super_charger: false";

    public TestMobile Mobile { get; } = new(TestMobile.First);

    public Imsi Imsi => Mobile.Imsi;

    public Wire Wire => Network.Wire;

    /// <summary>Each of the last three arguments holds more lines of that node's configuration.</summary>
    public static TestNetwork Run(Func<TwoVlrs, Task> story, string hlr = "", string a = "", string b = "") =>
        TestNetwork.Run(async network =>
        {
            var disk = new MemoryDisk(network.Loop);
            var home = await network.StartHlrAsync(hlr, disk);
            await home.AddAsync(TestMobile.First);
            var (first, second) = (await network.StartVlrAsync(1, a), await network.StartVlrAsync(2, b));
            await story(new TwoVlrs(network, disk, home, first.Serving, second.Serving));
        });

    /// <summary>Takes the mobile to each node in turn, and forgets the messages.</summary>
    public async Task AfterVisitsToAsync(params ServingSide[] nodes)
    {
        await Mobile.VisitAsync(nodes);
        Wire.Take();
    }

    public async Task<AgeIndicator> AgeAsync() => (await Hlr.GetAsync(Imsi)).CsAge;

    /// <summary>Checks the promise: the node holds exactly what a full download would give it.</summary>
    public async Task AssertCurrentAsync(ServingSide node)
    {
        var subscriber = await Hlr.GetAsync(Imsi);
        Assert.That(subscriber.Cs!.Node.Number, Is.EqualTo(node.Context.Number));
        Assert.That(Mobile.At(node)!.Data, Is.EqualTo(subscriber.DataFor(subscriber.Cs.Node)));
    }
}
