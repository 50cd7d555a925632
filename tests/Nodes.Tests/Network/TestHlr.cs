using SuperChargerMap.Hlr;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Nodes.Tests.Network;

/// <summary>An HLR on a test network, and what an operator does with it.</summary>
internal static class TestHlr
{
    /// <param name="disk">The disk of an earlier HLR, to restart it.</param>
    public static async Task<HlrRole> StartHlrAsync(
        this TestNetwork network, string settings = "", MemoryDisk? disk = null)
    {
        var options = TestNetwork.Options<HlrOptions>(TestNetwork.HlrCode, "data: unused", settings);
        var store = new JournaledSubscriberStore(network.Loop, (disk ?? new MemoryDisk(network.Loop)).Open());
        var hlr = new HlrRole(options, network.Attach("hlr", options, HlrRole.Subsystems), store);
        await hlr.StartAsync();
        return hlr;
    }

    /// <summary>Adds a subscriber whose MSISDN is 9997 and the IMSI's last four digits.</summary>
    public static async Task AddAsync(this HlrRole hlr, Imsi imsi, Subscription? subscription = null) =>
        await hlr.Provisioning.ChangeAsync(imsi, _ => new Subscriber(imsi)
        {
            Msisdn = MsisdnOf(imsi),
            Subscription = subscription ?? new Subscription { Apns = ["internet"] },
        });

    public static Msisdn MsisdnOf(Imsi imsi) => Msisdn.Parse($"9997{imsi.ToString()[^4..]}");

    public static async Task ChangeAsync(this HlrRole hlr, Imsi imsi, Func<Subscription, Subscription> change) =>
        await hlr.Provisioning.ChangeAsync(
            imsi, subscriber => subscriber! with { Subscription = change(subscriber.Subscription) });

    public static Task SetTeleservicesAsync(this HlrRole hlr, Imsi imsi, params Teleservice[] teleservices) =>
        hlr.ChangeAsync(imsi, subscription => subscription with { Teleservices = [.. teleservices] });

    public static async Task DeleteAsync(this HlrRole hlr, Imsi imsi) =>
        await hlr.Provisioning.ChangeAsync(imsi, _ => null);

    public static async Task<Subscriber> GetAsync(this HlrRole hlr, Imsi imsi) =>
        (await hlr.Provisioning.FindAsync(imsi))!;
}
