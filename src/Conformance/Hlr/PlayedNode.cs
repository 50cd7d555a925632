using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Conformance.Hlr;

/// <summary>A VLR or an SGSN that the tester plays towards an HLR, for the scene's one subscriber.</summary>
internal sealed class PlayedNode(HlrScene scene, Part part)
{
    private static readonly BitString AllCamelPhases = BitString.Of(0, 1, 2, 3);

    /// <summary>192.0.2.1, an address for documentation. An HLR only hands it on.</summary>
    private static readonly Octets GsnAddress = [0x04, 192, 0, 2, 1];

    public NodeNumber Number => scene.Tester.NumberOf(part);

    public DialogueOptions Calling => scene.Tester.As(part, scene.IsPacket ? Subsystem.Sgsn : Subsystem.Vlr);

    public bool SuperCharged { get; set; } = true;

    public bool AnnouncesForwarding { get; set; }

    public HeldData Held { get; private set; } = new(scene.IsPacket);

    /// <summary>The age that the HLR gave. Without one the case fails.</summary>
    public AgeIndicator Age => Held.Age ?? throw new CaseFailedException("the subscriber data came without an age");

    /// <summary>The insertions in the last update. There are none if the HLR skipped the download.</summary>
    public List<InsertSubscriberDataArg> Download { get; } = [];

    /// <summary>Runs before each segment of a download is acknowledged.</summary>
    public Func<Task> OnSegment { get; set; } = () => Task.CompletedTask;

    public List<CancelLocationArg> Cancels { get; } = [];

    /// <summary>The answer to provideRoamingNumber, if it is not to be a number.</summary>
    public AbsentSubscriberReason? Absence { get; set; }

    public int RoamingNumberRequests { get; set; }

    /// <summary>Registers the subscriber here.</summary>
    /// <param name="retained">The age to offer. Without one a Super-Charged node asks for the data.</param>
    public Task UpdateAsync(AgeIndicator? retained = null, bool informPrevious = false) => scene.IsPacket
        ? ConverseAsync(ApplicationContexts.GprsLocationUpdate, Operations.UpdateGprsLocation, new()
        {
            Imsi = scene.Imsi,
            SgsnNumber = Number,
            SgsnAddress = GsnAddress,
            SgsnCapability = new()
            {
                SuperChargerSupportedInServingNetworkEntity = Offer(retained),
                SupportedCamelPhases = AllCamelPhases,
                OfferedCamel4Csis = BitString.Of(OfferedCamel4CsisBits.MgCsi).PaddedTo(7),
            },
            InformPreviousNetworkEntity = informPrevious,
        })
        : ConverseAsync(ApplicationContexts.NetworkLocUp, Operations.UpdateLocation, new()
        {
            Imsi = scene.Imsi,
            MscNumber = Number,
            VlrNumber = Number,
            VlrCapability = CapabilityWith(retained),
            InformPreviousNetworkEntity = informPrevious,
        });

    public Task RestoreDataAsync() => ConverseAsync(
        ApplicationContexts.NetworkLocUp,
        Operations.RestoreData,
        new() { Imsi = scene.Imsi, VlrCapability = CapabilityWith(retained: null) });

    public Task ExpectCancelAsync(string otherwise) => scene.ExpectSoonAsync(() => Cancels.Count > 0, otherwise);

    public Task ExpectNoCancelAsync() => scene.ExpectNeverAsync(
        () => Cancels.Count > 0, "the HLR cancelled a Super-Charged node, although nobody asked it to");

    private SuperChargerInfo? Offer(AgeIndicator? retained) =>
        SuperCharged ? new() { SubscriberDataStored = retained, SendSubscriberData = retained is null } : null;

    private VlrCapability CapabilityWith(AgeIndicator? retained) => new()
    {
        SupportedCamelPhases = AllCamelPhases,
        SuperChargerSupportedInServingNetworkEntity = Offer(retained),
        MtRoamingForwardingSupported = AnnouncesForwarding,
    };

    private Task<TResult> ConverseAsync<TArg, TResult>(
        ApplicationContext context, Operation<TArg, TResult> operation, TArg argument)
    {
        return scene.Tester.Map.ConverseAsync(context, scene.Hlr, Invoke, Calling);

        Task<TResult> Invoke(MapDialogue dialogue)
        {
            Download.Clear();
            dialogue.Serve(Operations.InsertSubscriberData, request => TakeSegmentAsync(request.Argument));
            dialogue.Serve(Operations.ForwardCheckSsIndication, _ => Task.FromResult(Nothing.Value));
            return dialogue.InvokeAsync(operation, argument);
        }
    }

    private async Task<InsertSubscriberDataRes> TakeSegmentAsync(InsertSubscriberDataArg segment)
    {
        Held = Download.Count == 0 ? new(scene.IsPacket) : Held;
        Download.Add(segment);
        Held.Insert(segment);
        await OnSegment();
        return new InsertSubscriberDataRes { SupportedCamelPhases = AllCamelPhases };
    }
}
