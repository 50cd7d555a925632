using SuperChargerMap.Hlr;
using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>
/// The front ends "hlr1" and "hlr2" of one database, at the point codes 3 and 4. What comes for the HLR's point code
/// is shared between those that are running, as an STP would do it.
/// </summary>
internal sealed class TestFrontEnds
{
    public const int Count = 2;

    private readonly Dictionary<int, (HlrRole Hlr, SharedDatabase.Connection Connection)> frontEnds = [];
    private readonly List<int> running = [];
    private readonly TestNetwork network;
    private readonly string settings;

    public TestFrontEnds(TestNetwork network, SharedDatabase database, string settings = "")
    {
        (this.network, Database, this.settings) = (network, database, settings);
        network.Links.Attach(new PointCode(TestNetwork.HlrCode)).Received = (_, message) =>
        {
            if (running.Count > 0)
            {
                network.HandTo(CodeOf(Preferred ?? running[message.Sls % running.Count]), message);
            }
        };
    }

    public SharedDatabase Database { get; }

    /// <summary>The one that gets every new dialogue, if any.</summary>
    public int? Preferred { get; set; }

    public IReadOnlyList<int> Running => running;

    public HlrRole this[int index] => frontEnds[index].Hlr;

    public static PointCode CodeOf(int index) => new(3 + index);

    public SharedDatabase.Connection ConnectionOf(int index) => frontEnds[index].Connection;

    public async Task StartAsync(int index)
    {
        var yaml = $"number: \"9990001\"\npoint_code: {CodeOf(index).Value}\ndata: Host=unused\n{settings}";
        var options = TestNetwork.Parse<HlrOptions>(yaml);
        var connection = Database.Connect();
        var hlr = new HlrRole(options, network.Attach($"hlr{index + 1}", options, HlrRole.Subsystems), connection);
        frontEnds[index] = (hlr, connection);
        await hlr.StartAsync();
        running.Add(index);
    }

    public void Crash(int index)
    {
        running.Remove(index);
        network.Links.Detach(CodeOf(index));
        ConnectionOf(index).Kill();
        this[index].Home.Stop();
    }
}
