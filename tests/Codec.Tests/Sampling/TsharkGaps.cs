using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Codec.Tests;

/// <summary>
/// What tshark 4.0 cannot judge. It reads versions 1 and 2 by the newest syntax where it can, and so complains of
/// parts of GSM 09.02 that were later dropped.
/// </summary>
internal static class TsharkGaps
{
    /// <summary>Errors whose parameter it reads in the newest form only.</summary>
    public static readonly MapError[] ErrorForms =
    [
        MapErrors.AbsentSubscriberV2,
        MapErrors.CugRejectV2,
        MapErrors.RoamingNotAllowedV2,
        MapErrors.SsSubscriptionViolationV1,
    ];

    /// <summary>Optional fields that the newest syntax made mandatory.</summary>
    public static readonly string[] Demanded =
    [
        "ProvideRoamingNumberArgV2.msc-Number",
        "ForwardingInfo.ss-Code",
        "ForwardingFeature.ss-Status",
        "CallBarringInfo.ss-Code",
        "CallBarringFeature.ss-Status",
        "SS-Data.ss-Code",
        "SS-Data.ss-Status",
    ];

    private static readonly string[] Dropped =
    [
        "LocationInfo.roamingNumber",
        "ResetArgV2.networkResource",
        "SentParameter.subscriberData",
        "ProvideRoamingNumberArgV2.previousRoamingNumber",
        "RoutingInfoForSM-ArgV2.teleservice",
        "InterrogateSS-Res.forwardedToNumber",
        "SS-Info.cug-Info",
    ];

    /// <summary>The fields and alternatives to leave out of a parameter.</summary>
    public static string[] UnreadIn(Parameter parameter)
    {
        if (parameter == Operations.InsertSubscriberDataV2.Argument)
        {
            // These came after version 2, to types that it shares with the supplementary service operations.
            return ["ForwardingFeature.longForwardedToNumber", "SS-Data.defaultPriority", "SS-Data.nbrUser",
                .. Dropped];
        }

        // tshark takes the direction of the TPDU from the addresses, and the sample is an SMS-SUBMIT.
        return parameter == Operations.ForwardSm.Argument || parameter == Operations.MoForwardSm.Argument
            ? [.. Dropped, "SM-RP-OA.serviceCentreAddressOA", "SM-RP-OA.noSM-RP-OA"]
            : Dropped;
    }
}
