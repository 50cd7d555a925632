using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>A teleservice or bearer service, or a group of them (TS 29.002 17.7.9 and 17.7.10).</summary>
public readonly record struct BasicService(bool IsBearer, byte Code)
{
    private const byte All = 0x00;
    private const byte AllPlmnSpecific = 0xD0;

    /// <summary>A place in a canonical order, in which a group comes before everything that it covers.</summary>
    internal int Order
    {
        get
        {
            var breadth = (IsBearer, Code) switch
            {
                (_, All) => 0,
                (true, 0x60 or 0x68) => 1,
                (true, 0x50 or 0x58) or (false, 0x70 or 0x80) => 2,
                _ => 3,
            };
            return (IsBearer ? 0x1000 : 0) | (breadth << 8) | Code;
        }
    }

    public static BasicService Of(Teleservice service) => new(IsBearer: false, (byte)service);

    /// <summary>The service that a MAP code names, or null if the code is empty.</summary>
    public static BasicService? From(ExtBasicServiceCode code) => code switch
    {
        { ExtBearerService: { IsEmpty: false } bearer } => new BasicService(IsBearer: true, bearer[0]),
        { ExtTeleservice: { IsEmpty: false } teleservice } => new BasicService(IsBearer: false, teleservice[0]),
        _ => null,
    };

    public ExtBasicServiceCode ToCode() => IsBearer
        ? new ExtBasicServiceCode { ExtBearerService = Octets.Create([Code]) }
        : new ExtBasicServiceCode { ExtTeleservice = Octets.Create([Code]) };

    /// <summary>Whether this is the other, or a group that contains it.</summary>
    public bool Covers(BasicService other) =>
        IsBearer == other.IsBearer
        && (Code == All || Code == other.Code || (IsBearer ? CoversBearer(other.Code) : CoversTeleservice(other.Code)));

    private bool CoversTeleservice(byte other) => (Code, other & 0xF0) switch
    {
        (0x70, 0x20 or 0x60) => true, // Data: short messages and fax.
        (0x80, 0x10 or 0x60) => true, // All but short messages: speech and fax.
        var (_, group) => Code == group,
    };

    private bool CoversBearer(byte other) => (Code, other & 0xF8) switch
    {
        (0x50 or 0x60, 0x10 or 0x30 or 0x40) or (0x60, 0x20 or 0x50) => true, // The asynchronous groups.
        (0x58 or 0x68, 0x18 or 0x38 or 0x48) or (0x68, 0x28 or 0x58) => true, // The synchronous groups.
        (AllPlmnSpecific, 0xD8) => true,
        (0xD8, _) => false,
        var (_, group) => Code == group,
    };
}
