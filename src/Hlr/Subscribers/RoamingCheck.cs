using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Subscribers;

/// <summary>Whether a subscriber may register at a node (TS 23.012 clause 4.1.3, TS 23.015 clause 2.3).</summary>
internal static class RoamingCheck
{
    public static MapErrorException? RefusalOf(Subscription subscription, ServingNode node, HomePolicy policy)
    {
        if (!subscription.HasAccess(node.Domain))
        {
            return node.Domain == Domain.Ps ? Lookup.NoPacketSubscription() : new(MapErrors.UnknownSubscriber);
        }

        if (node.Number is { } number && !subscription.AllowsNode(number))
        {
            return RoamingNotAllowed(RoamingNotAllowedCause.PlmnRoamingNotAllowed);
        }

        return subscription.OperatorBarring.Count > 0
            && subscription.OperatorBarring.Contains(OperatorBarring.Roaming)
            && policy.IsAbroad(node)
            ? RoamingNotAllowed(RoamingNotAllowedCause.OperatorDeterminedBarring)
            : null;
    }

    private static MapErrorException RoamingNotAllowed(RoamingNotAllowedCause cause) =>
        new(MapErrors.RoamingNotAllowed, new RoamingNotAllowedParam { RoamingNotAllowedCause = cause });
}
