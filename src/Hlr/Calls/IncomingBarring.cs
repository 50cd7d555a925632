using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Calls;

/// <summary>Barring of incoming calls and texts, by the operator (TS 23.015) or the subscriber (TS 23.088).</summary>
internal static class IncomingBarring
{
    /// <summary>Why nothing may reach the subscriber at this registration, or null.</summary>
    public static CallBarringCause? CauseOf(Subscription subscription, Registration? registration, HomePolicy policy)
    {
        var abroad = registration is { Withdrawn: false } && policy.IsAbroad(registration.Node);
        if (subscription.OperatorBarring.Contains(OperatorBarring.AllIncoming)
            || (abroad && subscription.OperatorBarring.Contains(OperatorBarring.IncomingWhenRoaming)))
        {
            return CallBarringCause.OperatorBarring;
        }

        return subscription.CallBarring.Baic.Active || (abroad && subscription.CallBarring.BicRoam.Active)
            ? CallBarringCause.BarringServiceActive
            : null;
    }

    public static MapErrorException ToError(this CallBarringCause cause) =>
        new(MapErrors.CallBarred, new CallBarredParam { CallBarringCause = cause });
}
