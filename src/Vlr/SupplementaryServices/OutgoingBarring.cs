using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Vlr.SupplementaryServices;

/// <summary>
/// The barring of a mobile's texts, which goes by the service centre's address (TS 23.088, TS 23.015).
/// </summary>
internal static class OutgoingBarring
{
    /// <summary>
    /// The country codes of ITU-T E.164 that have two digits. 1 and 7 have one, and all others three.
    /// </summary>
    private const string TwoDigitCodes =
        "20 27 30 31 32 33 34 36 39 40 41 43 44 45 46 47 48 49 51 52 53 54 55 56 57 58 "
        + "60 61 62 63 64 65 66 81 82 84 86 90 91 92 93 94 95 98";

    /// <param name="here">The number of the serving MSC.</param>
    public static CallBarringCause? CauseOf(Visitor visitor, NodeNumber serviceCentre, NodeNumber here)
    {
        var data = visitor.Data;
        var isInternational = !serviceCentre.StartsWith(CountryCodeOf(here));
        var isToHome = visitor.Hlr is { } hlr && serviceCentre.StartsWith(CountryCodeOf(hlr));
        var isToThirdCountry = isInternational && !isToHome;
        if (data.IsBarred(OperatorBarring.AllOutgoing)
            || (isInternational && data.IsBarred(OperatorBarring.InternationalOutgoing))
            || (isToThirdCountry && data.IsBarred(OperatorBarring.InternationalOutgoingExceptHome)))
        {
            return CallBarringCause.OperatorBarring;
        }

        var isBarred = data.IsActive(SupplementaryService.Baoc, Teleservice.SmsMo)
            || (isInternational && data.IsActive(SupplementaryService.Boic, Teleservice.SmsMo))
            || (isToThirdCountry && data.IsActive(SupplementaryService.BoicExHc, Teleservice.SmsMo));
        return isBarred ? CallBarringCause.BarringServiceActive : null;
    }

    private static string CountryCodeOf(NodeNumber number)
    {
        var length = number.StartsWith("1") || number.StartsWith("7") ? 1
            : TwoDigitCodes.Split(' ').Any(number.StartsWith) ? 2
            : 3;
        return string.Concat($"{number}".Take(length));
    }
}
