using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Gtp;
using SuperChargerMap.Hlr;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sgsn;
using SuperChargerMap.Sgsn.Sessions;

namespace SuperChargerMap.Nodes.Tests.Sgsn;

/// <summary>An HLR with one subscriber, the SGSNs A ("sgsn1") and B ("sgsn2"), and a GGSN.</summary>
internal sealed record TwoSgsns(TestNetwork Network, HlrRole Hlr, SgsnRole A, SgsnRole B)
{
    public TestMobile Mobile { get; } = new(TestMobile.First);

    public Ggsn Ggsn { get; } = Network.StartGgsn();

    public Imsi Imsi => Mobile.Imsi;

    public Wire Wire => Network.Wire;

    /// <summary>Each of the last three arguments holds more lines of that node's configuration.</summary>
    public static TestNetwork Run(Func<TwoSgsns, Task> story, string hlr = "", string a = "", string b = "") =>
        TestNetwork.Run(async network =>
        {
            var home = await network.StartHlrAsync(hlr);
            await home.AddAsync(TestMobile.First);
            await story(
                new TwoSgsns(network, home, await network.StartSgsnAsync(1, a), await network.StartSgsnAsync(2, b)));
        });

    /// <summary>Takes the mobile to each node in turn, and forgets the messages.</summary>
    public async Task AfterVisitsToAsync(params SgsnRole[] nodes)
    {
        await Mobile.VisitAsync([.. nodes.Select(node => node.Serving)]);
        Wire.Take();
    }

    /// <summary>Makes an update, lets the network settle, and gives the outcome.</summary>
    public async Task<UpdateOutcome> UpdateAsync(SgsnRole node, UpdateType type = UpdateType.Normal, int area = 0)
    {
        var outcome = await Mobile.TryUpdateAsync(node.Serving, type, area);
        await Network.SettleAsync();
        return outcome;
    }

    public Task<ActivationOutcome> ActivateAsync(SgsnRole node, string? apn = null) =>
        node.Sessions.Activation.RunAsync(Imsi, apn);

    /// <summary>Attaches the mobile at A with a context, and forgets the messages.</summary>
    public async Task AfterActivationAsync()
    {
        await Mobile.VisitAsync(A.Serving);
        var outcome = await ActivateAsync(A);
        Assert.That(outcome.Accepted, Is.True, $"{outcome}");
        Wire.Take();
    }

    /// <summary>How many contexts A, B and the GGSN have.</summary>
    public (int A, int B, int Ggsn) Contexts() =>
        (A.Sessions.Tunnels.Count, B.Sessions.Tunnels.Count, Ggsn.Tunnels.All.Count);

    public Task WaitAsync(int seconds) => Network.Loop.Delay(TimeSpan.FromSeconds(seconds));

    public VisitorState? StateAt(SgsnRole node) => Mobile.At(node.Serving)?.State;

    public async Task<AgeIndicator> AgeAsync() => (await Hlr.GetAsync(Imsi)).PsAge;

    /// <summary>Loses the first so many GTP messages of a type.</summary>
    public void Lose(GtpMessageType type, int count = int.MaxValue) =>
        Network.Datagrams.Filter = (_, _, datagram) => GtpMessage.Decode(datagram).Type != type || count-- <= 0;
}
