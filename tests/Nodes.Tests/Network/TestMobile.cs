using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>A mobile in one domain. It remembers its area and TMSI, and forgets them when it is turned away.</summary>
internal sealed class TestMobile(Imsi imsi)
{
    public static Imsi First { get; } = ImsiOf(1);

    public Imsi Imsi => imsi;

    public Area? Area { get; private set; }

    public Tmsi? Tmsi { get; set; }

    public static Imsi ImsiOf(int serial) => Imsi.Parse($"00101{serial:d10}");

    /// <param name="area">Which of the node's areas.</param>
    public async Task<UpdateOutcome> TryUpdateAsync(ServingSide node, UpdateType type = UpdateType.Normal, int area = 0)
    {
        var request = new MobileRequest
        {
            Area = node.Options.Areas[area],
            PreviousArea = Area,
            Tmsi = Tmsi,
            Type = type,
        };
        var outcome = await node.LocationUpdating.RunAsync(imsi, request);
        (Area, Tmsi) = (outcome.Accepted ? request.Area : null, outcome.Tmsi);
        return outcome;
    }

    /// <summary>Updates at each node in turn, expects to be accepted, and lets the network settle.</summary>
    public async Task VisitAsync(params ServingSide[] nodes)
    {
        foreach (var node in nodes)
        {
            var outcome = await TryUpdateAsync(node);
            Assert.That(outcome.Accepted, Is.True, $"{outcome}");
            await node.Context.Loop.Delay(TimeSpan.FromMilliseconds(500));
        }
    }

    public Visitor? At(ServingSide node) => node.Visitors.Find(imsi);
}
