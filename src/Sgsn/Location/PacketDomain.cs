using SuperChargerMap.Gtp;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Sgsn.Location;

/// <summary>The SGSN's messages for location management (TS 23.116 clause 6.3).</summary>
internal sealed class PacketDomain(SgsnRole sgsn) : ServingDomain
{
    private const int Phase4Bit = 3;

    private static readonly BitString OfferedCsis =
        BitString.Of(OfferedCamel4CsisBits.MgCsi, OfferedCamel4CsisBits.PsiEnhancements);

    public override Domain Domain => Domain.Ps;

    public override ApplicationContext LocationUpdateContext => ApplicationContexts.GprsLocationUpdate;

    private NodeNumber Number => sgsn.Options.Number;

    public override async Task<Identification?> IdentifyAsync(Area previousArea, Tmsi tmsi, MobileRequest request)
    {
        if (sgsn.Options.Neighbours.FirstOrDefault(neighbour => neighbour.Areas.Contains(previousArea)) is not { } old)
        {
            return null;
        }

        return request.Type == UpdateType.Attach
            ? await AttachIdentification.AskAsync(sgsn.Gn, old.Gtp, previousArea, tmsi)
            : await ContextTransfer.AskAsync(sgsn, old.Gtp, previousArea, tmsi, request.Area);
    }

    public override async Task<AddressString> UpdateHlrAsync(MapDialogue dialogue, HlrUpdateRequest request)
    {
        var result = await dialogue.InvokeAsync(Operations.UpdateGprsLocation, new UpdateGprsLocationArg
        {
            Imsi = request.Imsi,
            SgsnNumber = Number,
            SgsnAddress = GsnAddress.Encode(sgsn.Gn.Address),
            SgsnCapability = new SgsnCapability
            {
                SuperChargerSupportedInServingNetworkEntity = request.SuperCharger,
                GprsEnhancementsSupportIndicator = true,
                SupportedCamelPhases = request.CamelPhases.Length > 0 ? request.CamelPhases : null,
                OfferedCamel4Csis = request.CamelPhases[Phase4Bit] ? OfferedCsis : null,
                SmsCallBarringSupportIndicator = true,
            },
            InformPreviousNetworkEntity = request.InformPreviousNetworkEntity,
        });
        return result.HlrNumber;
    }

    public override void NoteUpdate(Visitor visitor, MobileRequest request, Identification? previous)
    {
        // Contexts outlive only an update within this SGSN, or come with the mobile (TS 23.060 clauses 6.5.3, 6.9.1).
        var arrived = request.PreviousArea is { } origin && !sgsn.Options.Areas.Contains(origin);
        if (arrived || request.Type == UpdateType.Attach)
        {
            sgsn.Sessions.Replace(visitor, (previous as ContextTransfer)?.TakeTunnels() ?? []);
        }

        sgsn.Sessions.CheckSubscription(visitor);
    }

    public override PurgeMsArg PurgeOf(Imsi imsi) => new() { Imsi = imsi, SgsnNumber = Number };

    public override ValueList<PdpContextInfo> ActiveContextsOf(Visitor visitor) =>
        [.. sgsn.Sessions.Tunnels.ActiveOf(visitor.Imsi).Select(tunnel => tunnel.ToInfo())];
}
