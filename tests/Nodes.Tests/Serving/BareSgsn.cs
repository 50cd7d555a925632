using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Nodes.Tests.Serving;

/// <summary>
/// The packet domain without GTP, and so without neighbours: enough to run the shared rules as an SGSN's.
/// </summary>
internal sealed class BareSgsn(NodeNumber number) : ServingDomain
{
    private const int Code = 31;

    public override Domain Domain => Domain.Ps;

    public override ApplicationContext LocationUpdateContext => ApplicationContexts.GprsLocationUpdate;

    public static async Task<ServingSide> StartAsync(TestNetwork network, string settings, MemoryDisk? disk)
    {
        var options = TestNetwork.Options<BareOptions>(
            Code,
            "home_networks: [{ imsi: \"00101\", title: \"99901\" }]",
            "areas: [001-01-1-1, 001-01-11-1]",
            settings);
        var context = network.Attach("sgsn", options, [Subsystem.Sgsn]);
        var side = new ServingSide(context, options, new BareSgsn(options.Number), disk?.Open());
        await side.StartAsync();
        return side;
    }

    public override Task<Identification?> IdentifyAsync(Area previousArea, Tmsi tmsi, MobileRequest request) =>
        Task.FromResult<Identification?>(null);

    public override async Task<AddressString> UpdateHlrAsync(MapDialogue dialogue, HlrUpdateRequest request) =>
        (await dialogue.InvokeAsync(Operations.UpdateGprsLocation, new UpdateGprsLocationArg
        {
            Imsi = request.Imsi,
            SgsnNumber = number,
            SgsnAddress = [4, 127, 0, 0, Code],
            SgsnCapability = new() { SuperChargerSupportedInServingNetworkEntity = request.SuperCharger },
        })).HlrNumber;

    public override PurgeMsArg PurgeOf(Imsi imsi) => new() { Imsi = imsi, SgsnNumber = number };

    internal sealed class BareOptions : ServingOptions;
}
