using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>An M-CSI or MG-CSI: which mobility events a node reports, and to whom (TS 23.078 9.2).</summary>
public sealed record MobilityCsi
{
    public NodeNumber GsmScf { get; init; }

    public int ServiceKey { get; init; }

    public ValueList<MobilityEvent> Events { get; init; } = [];
}

/// <summary>The five CS and seven PS mobility events, with their MM-Codes (TS 29.002 17.7.1).</summary>
public enum MobilityEvent : byte
{
    LocationUpdateSameVlr = 0x00,
    LocationUpdateOtherVlr = 0x01,
    ImsiAttach = 0x02,
    MsImsiDetach = 0x03,
    NetworkImsiDetach = 0x04,
    RouteingAreaUpdateSameSgsn = 0x80,

    /// <summary>A move to another SGSN, as the new one reports it.</summary>
    RouteingAreaUpdateNewSgsn = 0x81,

    /// <summary>A move to another SGSN, as the old one reports it ("disconnect by detach").</summary>
    RouteingAreaUpdateOldSgsn = 0x82,
    GprsAttach = 0x83,
    MsGprsDetach = 0x84,
    NetworkGprsDetach = 0x85,
    NotReachableForPaging = 0x86,
}
