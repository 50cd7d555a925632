using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>How a serving node or a GLR reads what an HLR sends.</summary>
public static class HlrMessages
{
    public static Imsi Subscriber(this CancelLocationArg cancel) =>
        cancel.Identity.Imsi ?? cancel.Identity.ImsiWithLmsi?.Imsi
        ?? throw new MapErrorException(MapErrors.DataMissing);

    /// <summary>Whether an error says that the subscriber's data may not be kept (TS 23.116 clause 5.2.2.1).</summary>
    public static bool EndsSubscription(this MapException failure) =>
        failure is MapErrorException { Error.Code: var code }
        && (code == MapErrors.UnknownSubscriber.Code || code == MapErrors.RoamingNotAllowed.Code);
}

/// <summary>
/// The subscribers that a reset is about: those of its list, or else of its HLR (TS 29.002 8.10.1.3).
/// </summary>
public sealed class ResetScope
{
    private readonly NodeNumber? sender;
    private readonly string[]? prefixes;

    private ResetScope(NodeNumber? sender, string[]? prefixes) => (this.sender, this.prefixes) = (sender, prefixes);

    /// <summary>Null for a reset that does not come from an HLR.</summary>
    public static ResetScope? Of(ResetArg reset) => reset.SendingNodenumber.HlrNumber is { } hlr
        ? new ResetScope(NodeNumber.From(hlr), reset.HlrList?.Select(prefix => prefix.ToString()).ToArray())
        : null;

    public bool Covers(Imsi imsi, NodeNumber? hlr) => prefixes?.Any(imsi.StartsWith) ?? hlr == sender;

    /// <summary>For a pending update, whose HLR is not known until its result.</summary>
    public bool MayCover(Imsi imsi) => prefixes?.Any(imsi.StartsWith) ?? true;
}
