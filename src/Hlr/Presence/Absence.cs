using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;

namespace SuperChargerMap.Hlr.Presence;

/// <summary>What the HLR can tell of a mobile's absence without asking its node.</summary>
internal static class Absence
{
    /// <summary>Null if the node is worth asking.</summary>
    public static NotReachableReason? Of(Registration? registration) => registration switch
    {
        null or { Withdrawn: true } => NotReachableReason.NotRegistered,
        { Purged: true } => NotReachableReason.MsPurged,
        { AreaRestricted: true } => NotReachableReason.RestrictedArea,
        _ => null,
    };

    /// <summary>A gateway is never told "purged": to it the mobile is detached (TS 23.116 clause 5.2.4.1).</summary>
    public static MapErrorException ErrorFor(NotReachableReason reason) => Error(
        reason == NotReachableReason.RestrictedArea
            ? AbsentSubscriberReason.RestrictedArea
            : AbsentSubscriberReason.ImsiDetach);

    public static MapErrorException Error(AbsentSubscriberReason? reason) => new(
        MapErrors.AbsentSubscriber,
        reason is null ? null : new AbsentSubscriberParam { AbsentSubscriberReason = reason });
}
