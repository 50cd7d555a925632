using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance;

/// <summary>The MM-Codes of one domain's mobility events (TS 29.002 clause 17.7.1).</summary>
internal sealed record MmCodes(Octets SameNode, Octets NewNode, Octets Attach, Octets Detach)
{
    /// <summary>A move to another SGSN, as the old one reports it.</summary>
    public static Octets LeftSgsn { get; } = [0x82];

    public static MmCodes In(bool packet) =>
        packet ? new([0x80], [0x81], [0x83], [0x84]) : new([0x00], [0x01], [0x02], [0x03]);
}
