using SuperChargerMap.Hlr;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.Hlr;

/// <summary>An HLR with one subscriber, among scripted peers.</summary>
internal sealed class HlrScene(TestNetwork network)
{
    public static Imsi Imsi { get; } = TestMobile.First;

    public static Imsi Stranger { get; } = TestMobile.ImsiOf(99);

    public static Msisdn Msisdn { get; } = TestHlr.MsisdnOf(Imsi);

    public static Msisdn Voicemail { get; } = Msisdn.Parse("9998000");

    public TestNetwork Network => network;

    public MemoryDisk Disk { get; private set; } = new(network.Loop);

    public HlrRole Hlr { get; private set; } = null!;

    public ScriptedNode Vlr { get; } = new(network, "vlr1", 21, Subsystem.Vlr);

    public ScriptedNode OtherVlr { get; } = new(network, "vlr2", 22, Subsystem.Vlr);

    public ScriptedNode Sgsn { get; } = new(network, "sgsn", 31, Subsystem.Sgsn);

    /// <summary>The GMSC, the service centre and the gsmSCF.</summary>
    public ScriptedNode Gateway { get; } = new(network, "gateway", 41, Subsystem.Msc);

    public ScriptedNode Ggsn { get; } = new(network, "ggsn", 42, Subsystem.Ggsn);

    public SendRoutingInfoArg Call => new()
    {
        Msisdn = Msisdn,
        InterrogationType = InterrogationType.BasicCall,
        GmscOrGsmScfAddress = Gateway.Number,
    };

    public RoutingInfoForSmArg Text =>
        new() { Msisdn = Msisdn, SmRpPri = false, ServiceCentreAddress = Gateway.Number, GprsSupportIndicator = true };

    public ReportSmDeliveryStatusArg AbsenceReport => new()
    {
        Msisdn = Msisdn,
        ServiceCentreAddress = Gateway.Number,
        SmDeliveryOutcome = SmDeliveryOutcome.AbsentSubscriber,
    };

    public static TestNetwork Run(Func<HlrScene, Task> story, string settings = "") => TestNetwork.Run(async network =>
    {
        var scene = new HlrScene(network);
        scene.Hlr = await network.StartHlrAsync(settings, scene.Disk);
        await scene.Hlr.AddAsync(Imsi);
        await story(scene);
    });

    /// <summary>Expects an error, and gives its parameter.</summary>
    public static async Task<object?> FailsAsync(MapError expected, Task call)
    {
        MapErrorException? error = null;
        try
        {
            await call;
        }
        catch (MapErrorException thrown)
        {
            error = thrown;
        }

        Assert.That(error?.Error.Name, Is.EqualTo(expected.Name));
        return error!.Parameter;
    }

    public static Forwarding ForwardingToVoicemail() => new() { Provisioned = true, Number = Voicemail, Active = true };

    /// <summary>Crashes the HLR, and starts another on its disk or on the one given.</summary>
    public async Task RestartAsync(MemoryDisk? disk = null)
    {
        Disk = disk ?? Disk;
        Hlr = await network.StartHlrAsync(disk: Disk);
    }

    public Task<Subscriber> SubscriberAsync() => Hlr.GetAsync(Imsi);

    public Task ChangeAsync(Func<Subscription, Subscription> change) => Hlr.ChangeAsync(Imsi, change);

    public async Task RegisterOverGsupAsync(Domain domain) => await Hlr.Provisioning.ChangeAsync(
        Imsi, stored => stored!.With(domain, new Registration(new ServingNode { Domain = domain, GsupName = "osmo" })));

    public async Task<RoutingInfo> CallAsync(SendRoutingInfoArg? call = null) =>
        (await Gateway.AskAsync(Operations.SendRoutingInfo, call ?? Call)).ExtendedRoutingInfo!.RoutingInfo!;

    /// <summary>Places a call that must fail as absent, and gives the reason.</summary>
    public async Task<AbsentSubscriberReason?> AbsenceOfCallAsync(SendRoutingInfoArg? call = null) =>
        ((AbsentSubscriberParam?)await FailsAsync(MapErrors.AbsentSubscriber, CallAsync(call)))?.AbsentSubscriberReason;

    public Task<RoutingInfoForSmRes> RouteTextAsync(RoutingInfoForSmArg? text = null) =>
        Gateway.Map.ConverseAsync(ApplicationContexts.ShortMsgGateway, ScriptedNode.HlrAddress, dialogue =>
        {
            dialogue.Serve(Operations.InformServiceCentre, request => Gateway.Note(request.Argument, Nothing.Value));
            return dialogue.InvokeAsync(Operations.SendRoutingInfoForSm, text ?? Text);
        });

    public Task ReportAsync(ReportSmDeliveryStatusArg report) =>
        Gateway.AskAsync(Operations.ReportSmDeliveryStatus, report);
}
