using SuperChargerMap.Conformance.Operating;
using SuperChargerMap.Conformance.Running;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;
using static SuperChargerMap.Conformance.Running.Scene;

namespace SuperChargerMap.Conformance.Serving;

/// <summary>One subscriber at a serving node: what a case does with it, and what the node has said about it.</summary>
internal sealed class Mobile(ServingScene scene, Imsi imsi)
{
    /// <summary>An SMS-DELIVER from +9999 that says "hi".</summary>
    private static readonly Octets Text = Octets.FromHex("040491999900006210100000000002e834");

    public Imsi Imsi => imsi;

    public Msisdn Msisdn { get; } = scene.Tester.DrawMsisdn();

    /// <summary>From the last update, if the operator's action told it.</summary>
    public Tmsi? Tmsi { get; private set; }

    /// <summary>How the HLR answers the next update or restoration.</summary>
    public HlrReply Reply { get; private set; } = HlrReply.Download(Ages.First);

    public List<HeardUpdate> Updates { get; } = [];

    public List<HeardUpdate> Restorations { get; } = [];

    public List<NoteMmEventArg> Reports { get; } = [];

    public bool WasPurged { get; set; }

    public string? DownloadFailure { get; set; }

    /// <summary>Brings the mobile into the node's area, and gives the update that this must cause.</summary>
    /// <param name="reply">By default a download with the first age.</param>
    /// <param name="request">By default from an area whose node cannot be asked.</param>
    public async Task<HeardUpdate> ArriveAsync(HlrReply? reply = null, MobileUpdate? request = null)
    {
        var earlier = Updates.Count;
        Reply = reply ?? HlrReply.Download(Ages.First);
        await RequestAsync(request ?? new MobileUpdate(scene.Area, scene.FarArea));
        await scene.ExpectSoonAsync(() => Updates.Count > earlier, "the node sent no location update to the HLR");
        if (Reply.Csi is not null)
        {
            RequireCamel();
        }

        Expect(DownloadFailure is null, $"the node did not take the download: {DownloadFailure}");
        return Updates[earlier];
    }

    /// <summary>Arrives and leaves, so that a Super-Charged node retains the data under the first age.</summary>
    public async Task VisitAsync(Csi? csi = null)
    {
        await ArriveAsync(HlrReply.Download(Ages.First, csi));
        await LeaveAsync();
    }

    /// <summary>Makes a request at the node, whether or not that goes to the HLR.</summary>
    public async Task RequestAsync(MobileUpdate request) => Tmsi = await scene.Tester.Operator.DoAsync(
        new Order(OperatorAction.UpdateLocation, imsi) { Msisdn = Msisdn, Update = request });

    public Task DoAsync(OperatorAction action) => scene.Tester.Operator.DoAsync(new Order(action, imsi));

    /// <summary>The HLR tells the node that the mobile has gone.</summary>
    public Task LeaveAsync(CancellationType why = CancellationType.UpdateProcedure) => scene.Hlr.SendAsync(
        Operations.CancelLocation, new() { Identity = new() { Imsi = imsi }, CancellationType = why });

    /// <summary>A stand-alone insertion.</summary>
    public Task ChangeAsync(InsertSubscriberDataArg change, AgeIndicator? age) => scene.Hlr.SendAsync(
        Operations.InsertSubscriberData, change with { Imsi = imsi, SuperChargerSupportedInHlr = age });

    public Task SendTextAsync() => scene.Tester.Map.CallAsync(
        Operations.MtForwardSm,
        scene.IsPacket ? scene.Node : scene.Tester.Target.At(Subsystem.Msc),
        new()
        {
            SmRpDa = new() { Imsi = imsi },
            SmRpOa = new() { ServiceCentreAddressOa = scene.Tester.NumberOf(Part.ServiceCentre) },
            SmRpUi = Text,
        },
        scene.Tester.As(Part.Gateway, Subsystem.Msc));

    /// <summary>The answer to the mobile is not on this wire, but only an accepted mobile gets a text.</summary>
    public async Task ExpectServedAsync(string when)
    {
        var error = await ErrorOfAsync(SendTextAsync());
        Expect(error is null, $"{when}, a short message for the mobile got {error?.Error.Name}");
    }

    public async Task ExpectNotServedAsync(string when) =>
        Expect(await ErrorOfAsync(SendTextAsync()) is not null, $"{when}, the node still took a short message");

    /// <summary>Brings the mobile back, and expects the node to offer an age.</summary>
    public async Task ExpectOfferAsync(AgeIndicator age, string when)
    {
        var update = await ArriveAsync(HlrReply.Download(age));
        Expect(update.Age == age, $"{when}, the update {update} instead of offering {age}");
    }

    /// <summary>Brings the mobile back, and expects the node to have no data to offer.</summary>
    public async Task ExpectRequestForDataAsync(string when)
    {
        var update = await ArriveAsync();
        Expect(update.AsksForData, $"{when}, the update {update} instead of asking for the data");
    }

    public async Task<NoteMmEventArg> ExpectReportAsync(Octets code)
    {
        await scene.ExpectSoonAsync(
            () => Reports.Exists(report => report.EventMet == code), $"the gsmSCF got no report of the event {code}");
        return Reports.First(report => report.EventMet == code);
    }

    /// <summary>Detaches the mobile, to see by the report which CSI the node holds.</summary>
    /// <param name="key">Null if it must hold none.</param>
    public async Task ExpectServiceKeyAsync(int? key, string otherwise)
    {
        await DoAsync(OperatorAction.Detach);
        if (key is null)
        {
            await scene.ExpectNeverAsync(() => Reports.Count > 0, otherwise);
        }
        else
        {
            await scene.ExpectSoonAsync(() => Reports.Count > 0, $"{otherwise}: the detach was not reported");
            Expect(
                Reports[0].ServiceKey == key, $"{otherwise}: the report has the service key {Reports[0].ServiceKey}");
        }
    }

    public Task ExpectNoPurgeAsync() =>
        scene.ExpectNeverAsync(() => WasPurged, "the node sent purgeMS to a Super-Charged HLR");

    public Task ExpectPurgeAsync() =>
        scene.ExpectSoonAsync(() => WasPurged, "the node sent no purgeMS to an HLR without Super-Charger");

    /// <summary>M-CSI came with CAMEL phase 3, and MG-CSI with phase 4.</summary>
    public void RequireCamel() => Require(
        Updates[^1].CamelPhases is { } phases && (phases[3] || (phases[2] && !scene.IsPacket)),
        $"the node does not announce CAMEL phase {(scene.IsPacket ? 4 : 3)}");
}
