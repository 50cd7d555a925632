using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;

namespace SuperChargerMap.Mobility.Gsup;

/// <summary>Authentication vectors as GSUP carries them: a quintuplet always comes with its triplet.</summary>
public static class GsupVectors
{
    public static GsupAuthTuple ToTuple(this Triplet gsm) => new() { Rand = gsm.Rand, Sres = gsm.Sres, Kc = gsm.Kc };

    /// <param name="gsm">The card's GSM answer to the same challenge.</param>
    public static GsupAuthTuple ToTuple(this Quintuplet umts, Triplet gsm) =>
        gsm.ToTuple() with { Ik = umts.Ik, Ck = umts.Ck, Autn = umts.Autn, Res = umts.Xres };

    internal static ValueList<GsupAuthTuple> ToTuples(this AuthenticationSetList? vectors) => vectors switch
    {
        { QuintupletList: { } umts } =>
        [
            .. from each in umts
               let vector = new Quintuplet(each.Rand, each.Xres, each.Ck, each.Ik, each.Autn)
               select vector.ToTuple(vector.ToTriplet()),
        ],
        { TripletList: { } gsm } => [.. gsm.Select(each => new Triplet(each.Rand, each.Sres, each.Kc).ToTuple())],
        _ => [],
    };
}
