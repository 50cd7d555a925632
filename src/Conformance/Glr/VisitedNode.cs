using System.Net;
using SuperChargerMap.Conformance.Hlr;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Gtp;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Conformance.Glr;

/// <summary>A VLR or an SGSN that the tester plays behind a GLR.</summary>
/// <param name="msc">Lends a VLR's MSC its number, so that a case can tell the two apart.</param>
internal sealed class VisitedNode(GlrScene scene, Part part, Part? msc)
{
    public NodeNumber Number => scene.Tester.NumberOf(part);

    /// <summary>Where short messages go: the MSC, or the SGSN itself.</summary>
    public NodeNumber Switch => scene.Tester.NumberOf(msc ?? part);

    /// <summary>By default an address for documentation.</summary>
    public IPAddress Address { get; set; } = IPAddress.Parse("192.0.2.1");

    public bool SuperCharged { get; set; }

    public BitString? CamelPhases { get; set; } = BitString.Of(0, 1, 2, 3);

    /// <summary>Its answer to each insertion.</summary>
    public Func<InsertSubscriberDataArg, InsertSubscriberDataRes> Report { get; set; } = _ => new();

    public HeldData Held { get; private set; } = new(scene.IsPacket);

    public AgeIndicator Age => Held.Age ?? throw new CaseFailedException("the subscriber data came without an age");

    /// <summary>The insertions in the last update. There are none if the GLR skipped the download.</summary>
    public List<InsertSubscriberDataArg> Download { get; } = [];

    /// <summary>The HLR number in the last update's result.</summary>
    public AddressString? Hlr { get; private set; }

    public bool WasToldToCheckSs { get; private set; }

    public List<CancelLocationArg> Cancels { get; } = [];

    public List<ResetArg> Resets { get; } = [];

    public DialogueOptions Calling => scene.Tester.As(part, scene.NodeSubsystem);

    private SccpAddress Glr => scene.Tester.Target.At(Subsystem.Hlr);

    public Task UpdateAsync() => UpdateAsync(retained: null);

    /// <param name="roamer">Another than the scene's.</param>
    public async Task UpdateAsync(AgeIndicator? retained, bool informPrevious = false, Imsi? roamer = null)
    {
        var offer = SuperCharged
            ? new SuperChargerInfo { SubscriberDataStored = retained, SendSubscriberData = retained is null }
            : null;
        Hlr = scene.IsPacket
            ? (await ConverseAsync(ApplicationContexts.GprsLocationUpdate, Operations.UpdateGprsLocation, new()
            {
                Imsi = roamer ?? scene.Imsi,
                SgsnNumber = Number,
                SgsnAddress = GsnAddress.Encode(Address),
                SgsnCapability = new()
                {
                    SuperChargerSupportedInServingNetworkEntity = offer,
                    SupportedCamelPhases = CamelPhases,
                },
                InformPreviousNetworkEntity = informPrevious,
            })).HlrNumber
            : (await ConverseAsync(ApplicationContexts.NetworkLocUp, Operations.UpdateLocation, new()
            {
                Imsi = roamer ?? scene.Imsi,
                MscNumber = Switch,
                VlrNumber = Number,
                Lmsi = [0x4C, 0x4D, 0x53, (byte)part],
                VlrCapability = new()
                {
                    SuperChargerSupportedInServingNetworkEntity = offer,
                    SupportedCamelPhases = CamelPhases,
                    IstSupportIndicator = IstSupportIndicator.IstCommandSupported,
                },
                InformPreviousNetworkEntity = informPrevious,
            })).HlrNumber;
    }

    public Task RestoreDataAsync() => ConverseAsync(
        ApplicationContexts.NetworkLocUp,
        Operations.RestoreData,
        new() { Imsi = scene.Imsi, VlrCapability = new() { SupportedCamelPhases = CamelPhases } });

    public Task<PurgeMsRes> PurgeAsync() => SendAsync(
        Operations.PurgeMs,
        scene.IsPacket
            ? new() { Imsi = scene.Imsi, SgsnNumber = Number }
            : new() { Imsi = scene.Imsi, VlrNumber = Number });

    /// <summary>Invokes an operation at the GLR, which it takes for the HLR.</summary>
    public Task<TResult> SendAsync<TArg, TResult>(
        Operation<TArg, TResult> operation, TArg argument, int? version = null) =>
        scene.Tester.Map.CallAsync(operation, Glr, argument, Calling with { Version = version });

    /// <summary>Holds a dialogue that names the roamer in its references, as supplementary services do.</summary>
    public Task<T> AskAsync<T>(ApplicationContext context, Func<MapDialogue, Task<T>> procedure) =>
        scene.Tester.Map.ConverseAsync(context, Glr, procedure, Calling with
        {
            DestinationReference = AddressString.Of(scene.Imsi),
            OriginationReference = Number,
        });

    public InsertSubscriberDataRes Take(InsertSubscriberDataArg insertion)
    {
        Held.Insert(insertion);
        return Report(insertion);
    }

    private Task<TResult> ConverseAsync<TArg, TResult>(
        ApplicationContext context, Operation<TArg, TResult> operation, TArg argument)
    {
        return scene.Tester.Map.ConverseAsync(context, Glr, Invoke, Calling);

        Task<TResult> Invoke(MapDialogue dialogue)
        {
            Download.Clear();
            dialogue.Serve(Operations.InsertSubscriberData, request =>
            {
                Held = Download.Count == 0 ? new(scene.IsPacket) : Held;
                Download.Add(request.Argument);
                return Task.FromResult(Take(request.Argument));
            });
            dialogue.Serve(Operations.ForwardCheckSsIndication, _ =>
            {
                WasToldToCheckSs = true;
                return Task.FromResult(Nothing.Value);
            });
            return dialogue.InvokeAsync(operation, argument);
        }
    }
}
