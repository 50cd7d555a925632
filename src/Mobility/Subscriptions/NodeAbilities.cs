using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>What a serving node announces that decides which data it is sent. The default announces nothing.</summary>
/// <param name="CamelPhase">The highest CAMEL phase, 1 to 4, or 0 if the node named none.</param>
public readonly record struct NodeAbilities(int CamelPhase)
{
    private const int PhaseMask = 0x0F;
    private const int LacksMgCsiBit = 0x10;
    private const int LacksMtSmsCsiBit = 0x20;

    /// <summary>A node that takes all data.</summary>
    public static NodeAbilities All { get; } = new(CamelPhase: 4);

    /// <summary>The node lists the phase 4 CSIs that it offers, and MG-CSI is not among them.</summary>
    public bool LacksMgCsi { get; init; }

    /// <summary>The node lists the phase 4 CSIs that it offers, and MT-SMS-CSI is not among them.</summary>
    public bool LacksMtSmsCsi { get; init; }

    public int Packed => CamelPhase | (LacksMgCsi ? LacksMgCsiBit : 0) | (LacksMtSmsCsi ? LacksMtSmsCsiBit : 0);

    public static NodeAbilities Unpack(int packed) => new(packed & PhaseMask)
    {
        LacksMgCsi = (packed & LacksMgCsiBit) != 0,
        LacksMtSmsCsi = (packed & LacksMtSmsCsiBit) != 0,
    };

    public static NodeAbilities From(VlrCapability? capability) =>
        From(capability?.SupportedCamelPhases, capability?.OfferedCamel4Csis);

    public static NodeAbilities From(SgsnCapability? capability) =>
        From(capability?.SupportedCamelPhases, capability?.OfferedCamel4Csis);

    private static NodeAbilities From(BitString? phases, BitString? offered)
    {
        var phase = All.CamelPhase;
        while (phase > 0 && phases?[phase - 1] != true)
        {
            phase--;
        }

        return new NodeAbilities(phase)
        {
            LacksMgCsi = offered?[OfferedCamel4CsisBits.MgCsi] == false,
            LacksMtSmsCsi = offered?[OfferedCamel4CsisBits.MtSmsCsi] == false,
        };
    }
}
