using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>The HLR through all its crashes and restores, and the operator who changes its subscribers.</summary>
internal sealed class Headquarters
{
    private readonly TestNetwork network;
    private readonly IReadOnlyList<Imsi> imsis;
    private readonly IHome home;
    private MemoryDisk? backup;

    public Headquarters(TestNetwork network, Referee referee, IReadOnlyList<Imsi> imsis)
    {
        (this.network, this.imsis) = (network, imsis);
        var settings = $"super_charger: {network.Random.Next(8) > 0}";
        home = network.Random.Next(3) == 0
            ? new SharedHome(network, referee, imsis, settings)
            : new LoneHome(network, referee, imsis, settings);
    }

    public static SimKeys Keys { get; } =
        new(AuthenticationAlgorithm.Xor, Octets.FromHex("00112233445566778899aabbccddeeff"));

    /// <summary>The stored record, which may be that of a deleted subscriber.</summary>
    public Subscriber? Find(Imsi imsi) => home.Find(imsi);

    public Task StartAsync() => home.StartAsync(
        new MemoryDisk(network.Loop) { SyncTime = TimeSpan.FromMilliseconds(network.Random.Next(1, 200)) });

    public Task CreateAsync(Imsi imsi) => home.ChangeAsync(imsi, _ => NewSubscriber(imsi, Draw()));

    /// <summary>
    /// Changes, deletes or creates a subscriber. The first is never deleted, so its SQN must never repeat.
    /// </summary>
    public Task ChangeOneAsync()
    {
        var imsi = imsis[network.Random.Next(imsis.Count)];
        var subscription = Draw();
        var deletes = imsi != imsis[0] && network.Random.Next(15) == 0;
        var kind = network.Random.Next(12);
        return home.ChangeAsync(imsi, stored => stored switch
        {
            null => NewSubscriber(imsi, subscription),
            _ when deletes => null,
            _ when kind == 0 => stored with { Msisdn = stored.Msisdn is null ? TestHlr.MsisdnOf(imsi) : null },
            _ when kind < 5 => stored with
            {
                Subscription = stored.Subscription with { Teleservices = subscription.Teleservices },
            },
            _ => stored with { Subscription = subscription },
        });
    }

    public async Task BackUpAsync()
    {
        var copy = new MemoryDisk(network.Loop);
        await home.Hlr.BackUpAsync(copy.Open());
        backup = copy;
    }

    public Task StrikeAsync() => home.StrikeAsync();

    /// <summary>
    /// Restarts on the last backup. As the manual asks, the operator also resets the nodes that it may not know.
    /// A reset has no answer, so nothing is lost while it travels.
    /// </summary>
    public async Task RestoreAsync(IEnumerable<ServingNode> nodes)
    {
        if (backup is null)
        {
            return;
        }

        network.Links.Loss = 0;
        home.Crash();
        await network.Loop.Delay(World.LongestDelay * 2);
        await home.StartAsync(backup.Copy());
        await home.Hlr.Restoration.ResetAsync([.. nodes]);
        await network.Loop.Delay(World.LongestDelay * 2);
    }

    private static Subscriber NewSubscriber(Imsi imsi, Subscription subscription) =>
        new(imsi) { Msisdn = TestHlr.MsisdnOf(imsi), Keys = Keys, Subscription = subscription };

    /// <summary>Now and then one that takes several segments to download.</summary>
    private Subscription Draw() => new()
    {
        Teleservices = Some(Enum.GetValues<Teleservice>()),
        BearerServices = network.Random.Next(3) == 0 ? Some(Enum.GetValues<BearerService>()) : [],
        SupplementaryServices = Some([SupplementaryService.Clip, SupplementaryService.Cw, SupplementaryService.Hold]),
        CallBarring = new() { Baoc = new() { Provisioned = true, Active = network.Random.Next(2) == 0 } },
        Apns = Some(["internet", "ims", "mms.example", "a-rather-long-access-point-name.for.a.laboratory.example"]),
        OperatorBarring = Some([OperatorBarring.InternationalOutgoing, OperatorBarring.AllPacket]),
        MCsi = network.Random.Next(2) == 0 ? Csi(MobilityEvent.NetworkImsiDetach) : null,
        MgCsi = network.Random.Next(2) == 0 ? Csi(MobilityEvent.GprsAttach) : null,
        CsAccess = network.Random.Next(25) > 0,
    };

    private MobilityCsi Csi(MobilityEvent reported) =>
        new()
        {
            GsmScf = TestNetwork.NumberOf(World.ProbeCode),
            ServiceKey = network.Random.Next(3),
            Events = [reported],
        };

    private ValueList<T> Some<T>(T[] all) => [.. all.Where(_ => network.Random.Next(2) == 0)];
}
