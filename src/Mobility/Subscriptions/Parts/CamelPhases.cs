using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions.Parts;

/// <summary>Which CAMEL subscription information a node can use (TS 29.002 8.8.1.3, TS 23.078 9.4).</summary>
internal static class CamelPhases
{
    private const int Latest = 4;

    /// <summary>Whether encoded data holds any CAMEL subscription information, without taking it apart.</summary>
    public static bool Matter(Element data) => data.HasChild(13) || data.HasChild(17);

    /// <summary>
    /// The codec keeps an optional element that it cannot read, so a CSI may be anything. One whose phase cannot be
    /// told is refused when it arrives, and not when a node later needs it.
    /// </summary>
    /// <exception cref="BerException">A CSI is not BER.</exception>
    public static void CheckReadable(PartSet data)
    {
        foreach (var key in data.Keys)
        {
            PhaseOf(key, data);
        }
    }

    public static void Restrict(PartSet data, NodeAbilities node)
    {
        // A node that names no phase may still have phase 1 (TS 29.002 8.1.2.3).
        var phase = Math.Max(node.CamelPhase, 1);
        var unusable = data.Keys
            .Where(key => key.IsWithin(Layout.VlrCamel) || key.IsWithin(Layout.SgsnCamel))
            .Where(key => PhaseOf(key, data) > phase
                || (node.LacksMgCsi && key == Csi.GprsMobility)
                || (node.LacksMtSmsCsi && Csi.MtSms.Contains(key)))
            .ToList();
        unusable.ForEach(data.Remove);
    }

    private static int PhaseOf(PartKey key, PartSet data) => key switch
    {
        _ when key == Csi.Originating => Handling(data[Csi.Originating]),
        _ when key == Csi.OriginatingCriteria => Math.Max(2, Handling(data[Csi.Originating])),
        _ when key == Csi.Terminating || key == Csi.TerminatingCriteria => Math.Max(3, Handling(data[Csi.Terminating])),
        _ when key == Csi.GprsMobility || Csi.MtSms.Contains(key) => Latest,
        _ when Csi.Early.Contains(key) => 2,
        _ => 3,
    };

    /// <summary>The camelCapabilityHandling of an O-CSI or T-CSI.</summary>
    private static int Handling(Octets csi) => csi.IsEmpty
        ? 1
        : Math.Clamp((int)Element.Read(csi).Children.Find(member => member.Tag == 0).Number, 1, Latest);
}
