using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.ShortMessages;

/// <summary>The reasons for an absence that the HLR gives or acts on (TS 23.040 table 1a).</summary>
internal static class Diagnostic
{
    public const int NoPagingResponseViaSgsn = 5;
    public const int GprsDetached = 6;

    private const int RoamingRestriction = 2;
    private const int Deregistered = 3;
    private const int Purged = 4;
    private const int DeregisteredForGprs = 7;
    private const int PurgedForGprs = 8;
    private const int UnidentifiedViaSgsn = 10;

    public static int Of(NotReachableReason reason, Domain domain) => reason switch
    {
        NotReachableReason.RestrictedArea => RoamingRestriction,
        NotReachableReason.MsPurged => domain == Domain.Cs ? Purged : PurgedForGprs,
        _ => domain == Domain.Cs ? Deregistered : DeregisteredForGprs,
    };

    public static bool ComesFromSgsn(int? diagnostic) =>
        diagnostic is (>= NoPagingResponseViaSgsn and <= PurgedForGprs) or UnidentifiedViaSgsn;
}
