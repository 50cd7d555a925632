using SuperChargerMap.Glr;
using SuperChargerMap.Glr.Admin;
using SuperChargerMap.Hlr;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Glr;

/// <summary>An HLR with one subscriber, and a visited network: a GLR with the nodes A and B of one domain.</summary>
internal sealed record VisitedNetwork(TestNetwork Network, HlrRole Hlr, ServingSide A, ServingSide B, Domain Domain)
{
    public const string Conventional = "super_charger: false";

    public required GlrRole Glr { get; set; }

    public required MemoryDisk Disk { get; init; }

    public TestMobile Mobile { get; } = new(TestMobile.First);

    public Imsi Imsi => Mobile.Imsi;

    public RoamerView? AtGlr => RoamerRoutes.ViewOf(Glr.Cache, Imsi);

    /// <summary>Each of the strings holds more lines of that node's configuration.</summary>
    public static TestNetwork Run(
        Func<VisitedNetwork, Task> story,
        Domain domain = Domain.Cs,
        string hlr = "",
        string glr = "",
        string a = "",
        string b = "") => TestNetwork.Run(async network =>
        {
            var home = await network.StartHlrAsync(hlr);
            await home.AddAsync(TestMobile.First);
            var disk = new MemoryDisk(network.Loop);
            var first = await StartNodeAsync(network, domain, 1, a, TestGlr.Code);
            var second = await StartNodeAsync(network, domain, 2, b, TestGlr.Code);
            await story(new(network, home, first, second, domain)
            {
                Glr = await network.StartGlrAsync(glr, disk),
                Disk = disk,
            });
        });

    public static async Task<ServingSide> StartNodeAsync(
        TestNetwork network, Domain domain, int node, string settings, int home) => domain == Domain.Cs
            ? (await network.StartVlrAsync(node, settings, home)).Serving
            : (await network.StartSgsnAsync(node, settings, home)).Serving;

    /// <summary>A node of another network, which speaks to the HLR itself.</summary>
    public Task<ServingSide> StartAbroadAsync() => StartNodeAsync(Network, Domain, 3, "", TestNetwork.HlrCode);

    /// <summary>Takes the mobile to each node in turn, and forgets the messages.</summary>
    public async Task AfterVisitsToAsync(params ServingSide[] nodes)
    {
        await Mobile.VisitAsync(nodes);
        Network.Wire.Take();
    }

    /// <summary>The messages since the last look that went to or came from the HLR.</summary>
    public IReadOnlyList<string> TakeHomeTraffic() =>
        [.. Network.Wire.Take().Where(line => line.Split(' ')[0].Contains("hlr", StringComparison.Ordinal))];

    /// <summary>Visits a node, and says whether the HLR heard of it.</summary>
    public async Task<bool> GoesHomeAsync(ServingSide node)
    {
        Network.Wire.Take();
        await Mobile.VisitAsync(node);
        return TakeHomeTraffic().Any(line => line.StartsWith("glr>hlr update", StringComparison.Ordinal));
    }

    /// <summary>Loses the messages from one point code to another, until the filter is cleared.</summary>
    public void Cut(int from, int to) =>
        Network.Links.Filter = message => (message.Origin.Value, message.Destination.Value) != (from, to);

    /// <summary>Checks the promise: the node holds exactly what a full download from the HLR would give it.</summary>
    public async Task AssertCurrentAsync(ServingSide node)
    {
        var subscriber = await Hlr.GetAsync(Imsi);
        var registered = subscriber.RegistrationIn(Domain)!.Node;
        Assert.That(registered.Number, Is.EqualTo(TestGlr.Number));
        Assert.That((Domain == Domain.Cs ? AtGlr!.Cs : AtGlr!.Ps)!.Node, Is.EqualTo(node.Context.Number));
        Assert.That(Mobile.At(node)!.Data, Is.EqualTo(subscriber.DataFor(registered)));
    }
}
