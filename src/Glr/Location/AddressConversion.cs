using System.Net;
using SuperChargerMap.Glr.Roamers;
using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Glr.Location;

/// <summary>
/// Turns a node's update into the GLR's own (TS 23.119 clause 7.1.2). It leaves out what names the node or a place,
/// which a hidden move would make wrong, and whatever would let the HLR skip the download or the cancel.
/// </summary>
internal sealed class AddressConversion(GlrOptions options)
{
    private static readonly VlrCapability PlainVlr = new();
    private static readonly SgsnCapability PlainSgsn = new();

    /// <summary>Without an IM-GSN there is no address that stays right, so the HLR gets the unspecified one.</summary>
    private readonly Octets imGsn = GsnAddress.Encode(options.Gtp?.Address ?? IPAddress.Any);

    public static Abilities AbilitiesOf(UpdateLocationArg converted) =>
        Describe(Encode(converted.VlrCapability), converted.VlrCapability?.SupportedCamelPhases, converted.AddInfo);

    public static Abilities AbilitiesOf(UpdateGprsLocationArg converted) =>
        Describe(Encode(converted.SgsnCapability), converted.SgsnCapability?.SupportedCamelPhases, converted.AddInfo);

    public static RestoreDataArg Convert(RestoreDataArg restore) =>
        restore with { Lmsi = null, VlrCapability = Convert(restore.VlrCapability) };

    public UpdateLocationArg Convert(UpdateLocationArg update) => update with
    {
        VlrNumber = options.Number,
        MscNumber = options.ImMscNumber,
        Lmsi = null,
        VlrCapability = Convert(update.VlrCapability),
        InformPreviousNetworkEntity = false,
        AddInfo = Convert(update.AddInfo),
        PagingArea = null,
        SkipSubscriberDataUpdate = false,
        MmeDiameterAddress = null,
    };

    public UpdateGprsLocationArg Convert(UpdateGprsLocationArg update) => update with
    {
        SgsnNumber = options.Number,
        SgsnAddress = imGsn,
        SgsnCapability = Convert(update.SgsnCapability),
        InformPreviousNetworkEntity = false,
        AddInfo = Convert(update.AddInfo),
        SkipSubscriberDataUpdate = false,
        GprsSubscriptionDataNotNeeded = false,
        MmeNumberforMtsms = null,
        SgsnName = null,
        SgsnRealm = null,
    };

    /// <summary>
    /// The whole Super-Charger field goes, not only the age. An HLR that took the GLR for a Super-Charged node might
    /// not cancel it, and a roamer that came back would be served from the cache while the HLR points elsewhere.
    /// </summary>
    private static VlrCapability? Convert(VlrCapability? capability)
    {
        var converted = (capability ?? PlainVlr) with
        {
            SuperChargerSupportedInServingNetworkEntity = null,
            MtRoamingForwardingSupported = false,
            ResetIdsSupported = false,
        };
        return converted == PlainVlr ? null : converted;
    }

    private static SgsnCapability? Convert(SgsnCapability? capability)
    {
        var converted = (capability ?? PlainSgsn) with
        {
            SuperChargerSupportedInServingNetworkEntity = null,
            CancellationTypeInitialAttach = false,
            ResetIdsSupported = false,
        };
        return converted == PlainSgsn ? null : converted;
    }

    private static AddInfo? Convert(AddInfo? equipment) =>
        equipment is null ? null : equipment with { SkipSubscriberDataUpdate = false };

    private static Octets Encode<T>(T? capability)
        where T : AsnRecord, IAsnRecord<T> => capability is null ? [] : new Octets(Ber.Encode(capability));

    /// <summary>It copies what it keeps, so that no profile holds a whole signalling message in memory.</summary>
    private static Abilities Describe(Octets capability, BitString? camelPhases, AddInfo? equipment) =>
        new(capability, camelPhases is not null, equipment is null ? null : Octets.Create(equipment.Imeisv.Span));
}
