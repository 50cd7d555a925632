using SuperChargerMap.Gsup;
using SuperChargerMap.Hlr;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Gsup;

/// <summary>The node that a GSUP client takes for its HLR.</summary>
public enum Via
{
    Hlr,
    ServingNode,
}

/// <summary>An HLR with one subscriber, a VLR and an SGSN that all serve GSUP on loopback, and a second VLR.</summary>
internal sealed record GsupScene(
    TestNetwork Network, MemoryDisk Disk, HlrRole Hlr, ServingSide Vlr, ServingSide Sgsn, ServingSide OtherVlr)
{
    public const string Listening = "gsup: 127.0.0.1:0";

    public static readonly Octets K = Octets.FromHex("000102030405060708090a0b0c0d0e0f");

    public static SimKeys UsimKeys { get; } = new(AuthenticationAlgorithm.Milenage, K, opc: K);

    public static Imsi KnownImsi => TestMobile.First;

    /// <summary>Each of the last two arguments holds more lines of that node's configuration.</summary>
    public static Task RunAsync(Func<GsupScene, Task> story, string hlr = "", string vlr = "") =>
        TestNetwork.RunInRealTimeAsync(async network =>
        {
            var disk = new MemoryDisk(network.Loop);
            var scene = new GsupScene(
                network,
                disk,
                await network.StartHlrAsync($"{Listening}\n{hlr}", disk),
                (await network.StartVlrAsync(1, $"{Listening}\n{vlr}")).Serving,
                (await network.StartSgsnAsync(1, Listening)).Serving,
                (await network.StartVlrAsync(2)).Serving);
            try
            {
                await scene.Hlr.AddAsync(KnownImsi);
                await story(scene);
            }
            finally
            {
                await Task.WhenAll(scene.Hlr.StopAsync(), scene.Vlr.StopAsync(), scene.Sgsn.StopAsync());
            }
        });

    public Task<TestClient> MscAsync(Via via, string name = "MSC-1") =>
        TestClient.ConnectAsync(Network, (via == Via.Hlr ? Hlr.Gsup!.Server : Vlr.Gsup!.Server)!, name, GsupDomain.Cs);

    /// <summary>It names no domain, which means PS.</summary>
    public Task<TestClient> SgsnAsync(Via via) =>
        TestClient.ConnectAsync(Network, (via == Via.Hlr ? Hlr.Gsup!.Server : Sgsn.Gsup!.Server)!, "SGSN-1", null);

    public async Task SetKeysAsync(SimKeys keys) =>
        await Hlr.Provisioning.ChangeAsync(KnownImsi, subscriber => subscriber! with { Keys = keys });

    public async Task SetMsisdnAsync(string? digits) => await Hlr.Provisioning.ChangeAsync(
        KnownImsi, subscriber => subscriber! with { Msisdn = digits is null ? null : Msisdn.Parse(digits) });

    public static async Task MoveToAsync(ServingSide node) =>
        Assert.That((await new TestMobile(KnownImsi).TryUpdateAsync(node)).Accepted, Is.True);
}
