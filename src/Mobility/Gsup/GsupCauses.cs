using SuperChargerMap.Gsup;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>From MAP failures to the causes that a mobile is given.</summary>
internal static class GsupCauses
{
    /// <summary>An unknown IMSI has cause 2 in both domains, as it has at osmo-hlr.</summary>
    public static GsupCause Of(MapException failure) => failure switch
    {
        MapErrorException
        {
            Parameter: UnknownSubscriberParam
            {
                UnknownSubscriberDiagnostic: UnknownSubscriberDiagnostic.GprsEpsSubscriptionUnknown,
            },
        } => GsupCause.GprsNotAllowed,
        MapErrorException { Parameter: RoamingNotAllowedParam { AdditionalRoamingNotAllowedCause: not null } } =>
            GsupCause.NoSuitableCells,
        MapErrorException { Error.Code: var code } when code == MapErrors.UnknownSubscriber.Code =>
            GsupCause.ImsiUnknown,
        MapErrorException { Error.Code: var code } when code == MapErrors.RoamingNotAllowed.Code =>
            GsupCause.PlmnNotAllowed,
        MapDialogueException { Reason: DialogueFailure.Overload } => GsupCause.Congestion,
        _ => GsupCause.NetworkFailure,
    };
}
