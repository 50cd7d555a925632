using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Sgsn.Sessions;

/// <summary>An access point, and the subscribed context that allows it (TS 23.060 annex A).</summary>
internal sealed record ApnSelection(string Apn, PdpContext Subscribed, SelectionMode Mode)
{
    private const byte NormalPriority = 2;

    /// <summary>The subscribed type, with the static address if there is one.</summary>
    public EndUserAddress Address => new(
        (PdpAddressType)(((Subscribed.PdpType[0] & 0x0F) << 8) | Subscribed.PdpType[1]), Subscribed.PdpAddress ?? []);

    /// <summary>
    /// MAP keeps the priority with the release 99 attributes, and GTP puts it first (TS 29.060 7.7.34).
    /// </summary>
    public Octets Qos => Subscribed.ExtQoSSubscribed is { IsEmpty: false } later
        ? [later[0], .. Subscribed.QosSubscribed.Span, .. later.Span[1..]]
        : [NormalPriority, .. Subscribed.QosSubscribed.Span];

    /// <summary>
    /// Null if the subscription does not allow the APN. Without one, the first that it names is taken.
    /// </summary>
    public static ApnSelection? For(SubscriberData data, string? requested)
    {
        ApnSelection? byWildcard = null;
        foreach (var context in data.PdpContexts)
        {
            var apn = ApnName.Decode(context.Apn.Span);
            if (apn == ApnName.Wildcard)
            {
                byWildcard ??= requested is null ? null : new(requested, context, SelectionMode.FromMobileUnverified);
            }
            else if (apn.Equals(requested ?? apn, StringComparison.OrdinalIgnoreCase))
            {
                return new ApnSelection(apn, context, SelectionMode.SubscriptionVerified);
            }
        }

        return byWildcard;
    }

    /// <summary>Operator-determined barring of packet services (TS 23.015 clause 2.6).</summary>
    public bool IsBarredFor(Visitor visitor)
    {
        var (data, area) = (visitor.Data, GnInterface.IdentityOf(visitor.Area));
        var isRoamer = !visitor.Imsi.StartsWith(area.Mcc + area.Mnc);
        var mayUseVisited = Subscribed.VplmnAddressAllowed && !data.IsBarred(OperatorBarring.RoamerVisitedAccessPoints);
        return data.IsBarred(OperatorBarring.AllPacket)
            || (isRoamer && !mayUseVisited && data.IsBarred(OperatorBarring.RoamerHomeAccessPoints));
    }
}
