using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Authentication;

/// <summary>A GSM authentication vector (TS 43.020 3.3).</summary>
public readonly record struct Triplet(Octets Rand, Octets Sres, Octets Kc)
{
    public AuthenticationTriplet ToMap() => new() { Rand = Rand, Sres = Sres, Kc = Kc };

    /// <summary>Shows nothing, so that a vector cannot reach a log.</summary>
    public override string ToString() => "triplet";
}

/// <summary>A UMTS authentication vector (TS 33.102 6.3.2).</summary>
public readonly record struct Quintuplet(Octets Rand, Octets Xres, Octets Ck, Octets Ik, Octets Autn)
{
    public AuthenticationQuintuplet ToMap() => new() { Rand = Rand, Xres = Xres, Ck = Ck, Ik = Ik, Autn = Autn };

    /// <inheritdoc cref="VectorConversion.ToTriplet"/>
    public Triplet ToTriplet() => new(Rand, VectorConversion.Sres(Xres), VectorConversion.Kc(Ck, Ik));

    /// <summary>Shows nothing, so that a vector cannot reach a log.</summary>
    public override string ToString() => "quintuplet";
}
