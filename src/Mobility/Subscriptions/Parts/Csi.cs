namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>The keys of the CAMEL subscription information, in its VLR and its SGSN form.</summary>
internal static class Csi
{
    public static readonly PartKey Originating = Layout.Key(13, 0);
    public static readonly PartKey OriginatingCriteria = Layout.Key(13, 4);
    public static readonly PartKey Ss = Layout.Key(13, 2);
    public static readonly PartKey Tif = Layout.Key(13, 3);
    public static readonly PartKey Mobility = Layout.Key(13, 5);
    public static readonly PartKey Terminating = Layout.Key(13, 7);
    public static readonly PartKey TerminatingCriteria = Layout.Key(13, 8);
    public static readonly PartKey Dialled = Layout.Key(13, 9);
    public static readonly PartKey Gprs = Layout.Key(17, 0);
    public static readonly PartKey GprsMobility = Layout.Key(17, 5);
    public static readonly PartKey[] MoSms = [Layout.Key(13, 6), Layout.Key(17, 1)];

    /// <summary>MT-SMS-CSI with its criteria.</summary>
    public static readonly PartKey[] MtSms =
        [Layout.Key(13, 10), Layout.Key(13, 11), Layout.Key(17, 3), Layout.Key(17, 4)];

    /// <summary>Those of phases 1 and 2: a stand-alone insertion of one replaces them all.</summary>
    public static readonly PartKey[] Early = [Originating, OriginatingCriteria, Ss, Tif];
}
