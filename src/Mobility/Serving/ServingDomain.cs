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
public record Identification(Imsi Imsi, AuthenticationSetList? Vectors = null)
{
    /// <summary>Whether the previous node takes the exchange as notice of the move, and so needs no cancel.</summary>
    public virtual bool PreviousNodeKnows => true;

    /// <summary>The mobile has proved to be this subscriber, and the HLR is about to be updated.</summary>
    public virtual Task TakeOverAsync() => Task.CompletedTask;

    /// <summary>The update has ended, whatever its outcome.</summary>
    public virtual void Close()
    {
    }
}

/// <summary>The messages in which a VLR and an SGSN differ. Their rules are all in <see cref="ServingSide"/>.</summary>
public abstract class ServingDomain
{
    public abstract Domain Domain { get; }

    public abstract ApplicationContext LocationUpdateContext { get; }

    /// <summary>Asks the neighbour that serves an area about a TMSI.</summary>
    /// <returns>Null if there is no such neighbour, or it does not know the TMSI, or it does not answer.</returns>
    public abstract Task<Identification?> IdentifyAsync(Area previousArea, Tmsi tmsi, MobileRequest request);

    /// <returns>The HLR's number.</returns>
    public abstract Task<AddressString> UpdateHlrAsync(MapDialogue dialogue, HlrUpdateRequest request);

    /// <summary>An update has been accepted. It comes with what the previous node said, if that was asked.</summary>
    public virtual void NoteUpdate(Visitor visitor, MobileRequest request, Identification? previous)
    {
    }

    public abstract PurgeMsArg PurgeOf(Imsi imsi);

    /// <summary>A visitor's active PDP contexts, for provideSubscriberInfo.</summary>
    public virtual ValueList<PdpContextInfo> ActiveContextsOf(Visitor visitor) => [];
}
