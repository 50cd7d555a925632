using SuperChargerMap.Gtp;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Serving;

namespace SuperChargerMap.Sgsn.Location;

/// <summary>Unused authentication vectors on their way between SGSNs.</summary>
internal static class GtpVectors
{
    /// <summary>GTP leaves the lengths of XRES and AUTN open, so those that TS 33.102 rules out are dropped.</summary>
    public static AuthenticationSetList? ListOf(
        ValueList<AuthenticationTriplet> triplets, ValueList<AuthenticationQuintuplet> quintuplets)
    {
        var usable = quintuplets.Where(vector => vector is { Xres.Length: >= 4 and <= 16, Autn.Length: 16 });
        return usable.Any() ? new() { QuintupletList = [.. usable.Take(MobileAuthentication.MostVectors)] }
            : triplets.Count > 0 ? new() { TripletList = [.. triplets.Take(MobileAuthentication.MostVectors)] }
            : null;
    }

    /// <summary>Nothing is ciphered without a radio side, so the context holds no key that is in use.</summary>
    public static MmContext MmContextOf(AuthenticationSetList? vectors) => vectors?.QuintupletList is { } quintuplets
        ? new MmContext(SecurityMode.UmtsKeysAndQuintuplets) { Quintuplets = quintuplets }
        : new MmContext(SecurityMode.GsmKeyAndTriplets) { Triplets = vectors?.TripletList ?? [] };
}
