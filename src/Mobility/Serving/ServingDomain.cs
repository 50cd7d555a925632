using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>What a serving node tells the HLR in a location update.</summary>
public sealed record HlrUpdateRequest(Imsi Imsi, BitString CamelPhases)
{
    /// <summary>Null at a conventional node.</summary>
    public SuperChargerInfo? SuperCharger { get; init; }

    public bool InformPreviousNetworkEntity { get; init; }
}

/// <summary>What the previous node knew of a TMSI. A domain may derive from it to carry more.</summary>
/// <param name="Vectors">The vectors that it had not used, and now never will.</param>
public record Identification(Imsi Imsi, AuthenticationSetList? Vectors = null);

/// <summary>The messages in which a VLR and an SGSN differ. Their rules are all in <see cref="ServingSide"/>.</summary>
public abstract class ServingDomain
{
    public abstract Domain Domain { get; }

    public abstract ApplicationContext LocationUpdateContext { get; }

    /// <summary>
    /// Asks the neighbour that serves an area about a TMSI, which also tells it that the mobile has left.
    /// </summary>
    /// <returns>Null if there is no such neighbour, or it does not know the TMSI, or it does not answer.</returns>
    public abstract Task<Identification?> IdentifyAsync(Area previousArea, Tmsi tmsi, MobileRequest request);

    /// <returns>The HLR's number.</returns>
    public abstract Task<AddressString> UpdateHlrAsync(MapDialogue dialogue, HlrUpdateRequest request);

    public abstract PurgeMsArg PurgeOf(Imsi imsi);

    /// <summary>A visitor's active PDP contexts, for provideSubscriberInfo.</summary>
    public virtual ValueList<PdpContextInfo> ActiveContextsOf(Visitor visitor) => [];
}
