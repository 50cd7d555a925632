namespace SuperChargerMap.Mobility.Authentication;

/// <summary>The algorithm on a card. The numbers are stored.</summary>
public enum AuthenticationAlgorithm
{
    /// <summary>TS 35.206, with the default constants.</summary>
    Milenage = 0,

    /// <summary>TS 35.231.</summary>
    Tuak = 1,
    Comp128v1 = 2,
    Comp128v2 = 3,
    Comp128v3 = 4,

    /// <summary>The test algorithm of TS 34.108 8.1.2, which keeps nothing secret.</summary>
    Xor = 5,
}
