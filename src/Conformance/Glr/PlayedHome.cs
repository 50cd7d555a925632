using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Conformance.Glr;

/// <summary>An update as it reached the HLR.</summary>
/// <param name="Switch">The MSC number, or in the packet domain the SGSN number again.</param>
internal sealed record HomeUpdate(
    AddressString Node,
    AddressString Switch,
    SuperChargerInfo? SuperCharger,
    BitString? CamelPhases,
    AsnRecord Argument);

/// <summary>The HLR and the gateways that the tester plays towards a GLR.</summary>
internal sealed class PlayedHome(GlrScene scene)
{
    /// <summary>It is sent whether or not the GLR announces Super-Charger, and must never reach a node.</summary>
    public static readonly AgeIndicator Age = AgeIndicator.Parse("a1a2a3a4");

    private static readonly Octets ShortMessageMo = [0x22];

    public Msisdn Msisdn { get; } = scene.Tester.DrawMsisdn();

    /// <summary>The number in its results. A case changes it to play a second HLR.</summary>
    public NodeNumber Number { get; set; } = scene.Tester.NumberOf(Part.Hlr);

    /// <summary>A last segment of each download.</summary>
    public InsertSubscriberDataArg Extra { get; set; } = new() { Category = [0x0A] };

    public MapError? Error { get; set; }

    public bool AsksToCheckSs { get; set; }

    public List<HomeUpdate> Updates { get; } = [];

    /// <summary>The answers to the segments of the last download.</summary>
    public List<InsertSubscriberDataRes> Reports { get; } = [];

    public HashSet<(Imsi Imsi, Subsystem Node)> Registered { get; } = [];

    /// <summary>Gives the service by which <see cref="Hlr.HeldData.IsExtended"/> goes.</summary>
    public InsertSubscriberDataArg Extension => scene.IsPacket
        ? new() { GprsSubscriptionData = new() { GprsDataList = [ContextOf(2, Profile.ExtraApn)] } }
        : new() { TeleserviceList = [ShortMessageMo] };

    public DeleteSubscriberDataArg Withdrawal => scene.IsPacket
        ? new() { Imsi = scene.Imsi, GprsSubscriptionDataWithdraw = new() { ContextIdList = [2] } }
        : new() { Imsi = scene.Imsi, BasicServiceList = [new() { ExtTeleservice = ShortMessageMo }] };

    /// <summary>Where the HLR would send a gateway: the IM-MSC, or the GLR as the SGSN.</summary>
    public SccpAddress Switch =>
        SccpAddress.E164(Updates[^1].Switch.Digits, scene.IsPacket ? Subsystem.Sgsn : Subsystem.Msc);

    public void Serve()
    {
        scene.Tester.Answer(Operations.UpdateLocation, async request =>
        {
            var (update, capability) = (request.Argument, request.Argument.VlrCapability);
            await DownloadAsync(request.Dialogue, update.Imsi, Subsystem.Vlr, new(
                update.VlrNumber,
                update.MscNumber,
                capability?.SuperChargerSupportedInServingNetworkEntity,
                capability?.SupportedCamelPhases,
                update));
            return new UpdateLocationRes { HlrNumber = Number };
        });
        scene.Tester.Answer(Operations.UpdateGprsLocation, async request =>
        {
            var (update, capability) = (request.Argument, request.Argument.SgsnCapability);
            await DownloadAsync(request.Dialogue, update.Imsi, Subsystem.Sgsn, new(
                update.SgsnNumber,
                update.SgsnNumber,
                capability?.SuperChargerSupportedInServingNetworkEntity,
                capability?.SupportedCamelPhases,
                update));
            return new UpdateGprsLocationRes { HlrNumber = Number };
        });
    }

    /// <summary>Invokes an operation at the GLR, which it takes for the serving node.</summary>
    public Task<TResult> SendAsync<TArg, TResult>(
        Operation<TArg, TResult> operation, TArg argument, SccpAddress? to = null) =>
        scene.Tester.Map.CallAsync(
            operation,
            to ?? scene.Tester.Target.At(scene.NodeSubsystem),
            argument,
            scene.Tester.As(Part.Hlr, Subsystem.Hlr));

    public Task CancelAsync(CancellationType type, Imsi? roamer = null, Subsystem? node = null) => SendAsync(
        Operations.CancelLocation,
        new() { Identity = new() { Imsi = roamer ?? scene.Imsi }, CancellationType = type },
        scene.Tester.Target.At(node ?? scene.NodeSubsystem));

    public Task<InsertSubscriberDataRes> ExtendAsync() =>
        SendAsync(Operations.InsertSubscriberData, Extension with { Imsi = scene.Imsi });

    public Task<ProvideRoamingNumberRes> CallAsync() =>
        SendAsync(Operations.ProvideRoamingNumber, new() { Imsi = scene.Imsi, MscNumber = Updates[^1].Switch });

    /// <param name="text">160 letters do not fit a Begin, and so follow an empty one.</param>
    public Task TextAsync(string text = "Hello", SmRpDa? to = null) => scene.Tester.Map.CallAsync(
        Operations.MtForwardSm,
        Switch,
        new()
        {
            SmRpDa = to ?? new() { Imsi = scene.Imsi },
            SmRpOa = new() { ServiceCentreAddressOa = scene.Tester.NumberOf(Part.ServiceCentre) },
            SmRpUi = TextTpdu.Deliver(Msisdn, text, scene.Tester.Loop.Time.GetUtcNow()),
        },
        scene.Tester.As(Part.Gateway, Subsystem.Msc));

    private static PdpContext ContextOf(int id, string apn) =>
        new()
        {
            PdpContextId = id,
            PdpType = [0xF1, 0x21],
            QosSubscribed = [0x23, 0x92, 0x1F],
            Apn = ApnName.Encode(apn),
        };

    private async Task DownloadAsync(MapDialogue dialogue, Imsi imsi, Subsystem node, HomeUpdate update)
    {
        Updates.Add(update);
        Registered.Add((imsi, node));
        if (Error is { } error)
        {
            throw new MapErrorException(error);
        }

        InsertSubscriberDataArg[] segments =
        [
            new() { Msisdn = Msisdn, SubscriberStatus = SubscriberStatus.ServiceGranted },
            node == Subsystem.Sgsn
                ? new()
                {
                    TeleserviceList = [[0x21]],
                    GprsSubscriptionData = new()
                    {
                        CompleteDataListIncluded = true,
                        GprsDataList = [ContextOf(1, "internet")],
                    },
                }
                : new() { TeleserviceList = [[0x11], [0x21]] },
            Extra with { SuperChargerSupportedInHlr = Age },
        ];
        Reports.Clear();
        foreach (var segment in segments)
        {
            Reports.Add(await dialogue.InvokeAsync(Operations.InsertSubscriberData, segment));
        }

        if (AsksToCheckSs)
        {
            dialogue.Notify(Operations.ForwardCheckSsIndication, Nothing.Value);
        }
    }
}
