using SuperChargerMap.Cli.Peers;
using SuperChargerMap.Hlr;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Vlr;
using SuperChargerMap.Vlr.Calls;

namespace SuperChargerMap.Nodes.Tests.Calls;

/// <summary>An HLR, the VLRs A and B, and the peers. The first of two subscribers is attached at A.</summary>
internal sealed class CallScene
{
    public const int PeerCode = 50;

    private readonly List<string> said = [];

    private CallScene(TestNetwork network, HlrRole hlr, VlrRole a, VlrRole b)
    {
        (Network, Hlr, A, B) = (network, hlr, a, b);
        var peer = network.Attach("peer", TestNetwork.Options<NodeOptions>(PeerCode), PeerNode.Subsystems);
        (Peer, Gmsc) = (peer.Map, new Gmsc(peer, said.Add));
        (SmsCentre, GsmScf) = (new SmsCentre(peer, said.Add), new GsmScf(peer, said.Add));
    }

    public TestNetwork Network { get; }

    public HlrRole Hlr { get; }

    public VlrRole A { get; set; }

    public VlrRole B { get; }

    public MapStack Peer { get; }

    public Gmsc Gmsc { get; }

    public SmsCentre SmsCentre { get; }

    public GsmScf GsmScf { get; }

    public TestMobile Mobile { get; } = new(TestMobile.First);

    public TestMobile Other { get; } = new(TestMobile.ImsiOf(2));

    public Imsi Imsi => Mobile.Imsi;

    public Msisdn Number => TestHlr.MsisdnOf(Imsi);

    public Msisdn OtherNumber => TestHlr.MsisdnOf(Other.Imsi);

    /// <summary>Each of the last three arguments holds more lines of that node's configuration.</summary>
    public static TestNetwork Run(Func<CallScene, Task> story, string hlr = "", string a = "", string b = "") =>
        TestNetwork.Run(async network =>
        {
            var scene = new CallScene(
                network,
                await network.StartHlrAsync(hlr),
                await network.StartVlrAsync(1, a),
                await network.StartVlrAsync(2, b));
            await scene.Hlr.AddAsync(scene.Imsi);
            await scene.Hlr.AddAsync(scene.Other.Imsi);
            await scene.Mobile.VisitAsync(scene.A.Serving);
            network.Wire.Take();
            await story(scene);
        });

    /// <summary>What the peers have said since the last look.</summary>
    public string[] TakeStory()
    {
        var story = said.ToArray();
        said.Clear();
        return story;
    }

    /// <summary>The operations that were invoked since the last look, without their answers.</summary>
    public string[] TakeInvokes() =>
        [.. Network.Wire.Take().Select(line => line.Split(" (")[0]).Where(line => line.Count(' '.Equals) == 1)];

    public async Task ChangeAsync(Func<Subscription, Subscription> change)
    {
        await Hlr.ChangeAsync(Imsi, change);
        await Network.SettleAsync();
        Network.Wire.Take();
    }

    public Task ForwardAsync(SupplementaryService service, Msisdn to) => ChangeAsync(subscription => subscription with
    {
        CallForwarding = subscription.CallForwarding.With(
            service, new() { Provisioned = true, Active = true, Number = to }),
    });

    public Task<bool> CallAsync() => Gmsc.CallAsync(Number, DeliverAsync);

    public async Task<CallResult?> DeliverAsync(Msisdn roamingNumber) =>
        await A.Calls.DeliverAsync(roamingNumber) ?? await B.Calls.DeliverAsync(roamingNumber);

    public void LoseCoverage() => A.Serving.Paging.SetCoverage(Mobile.At(A.Serving)!, inCoverage: false);

    /// <summary>Asks A directly, as an HLR would. Gives the number, or the failure in words.</summary>
    public async Task<string> RoamingNumberAsync(Imsi? imsi = null, bool forwarded = false)
    {
        var vlr = A.Serving.Context.Number;
        try
        {
            var request = new ProvideRoamingNumberArg
            {
                Imsi = imsi ?? Imsi,
                MscNumber = vlr,
                MtrfIndicator = forwarded,
            };
            var result = await Peer.CallAsync(Operations.ProvideRoamingNumber, vlr.At(Subsystem.Vlr), request);
            return result.RoamingNumber.Digits;
        }
        catch (MapErrorException error)
        {
            return PeerWords.Of(error);
        }
    }
}
