namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>The groups among the SS-Codes (TS 29.002 17.7.5).</summary>
public static class ServiceCodes
{
    internal const byte Multicall = 0x45;
    internal const byte Cug = 0x61;
    internal const byte Emlpp = 0xA1;

    private const byte All = 0x00;
    private const byte AllLineIdentification = 0x10;
    private const byte AllNameIdentification = 0x18;
    private const byte AllConditionalForwarding = 0x28;
    private const byte BarringOfOutgoingCalls = 0x91;
    private const byte BarringOfIncomingCalls = 0x99;

    /// <summary>Whether a code is that of a service, or of a group that contains it.</summary>
    public static bool Covers(byte code, byte service) => code switch
    {
        All => true,
        AllLineIdentification or AllNameIdentification or AllConditionalForwarding => (service & 0xF8) == code,
        BarringOfOutgoingCalls or BarringOfIncomingCalls => service >= code && (service & 0xF8) == (code & 0xF8),
        _ => service == code || (service & 0xF0) == code,
    };
}
