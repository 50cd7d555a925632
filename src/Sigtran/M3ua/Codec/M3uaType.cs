namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>A message class in the high octet and a message type in the low one (RFC 4666 3.1.2).</summary>
public enum M3uaType : ushort
{
    Error = 0x0000,
    Notify = 0x0001,

    Data = 0x0101,

    DestinationUnavailable = 0x0201,
    DestinationAvailable = 0x0202,
    DestinationAudit = 0x0203,
    SignallingCongestion = 0x0204,
    UserPartUnavailable = 0x0205,
    DestinationRestricted = 0x0206,

    AspUp = 0x0301,
    AspDown = 0x0302,
    Heartbeat = 0x0303,
    AspUpAck = 0x0304,
    AspDownAck = 0x0305,
    HeartbeatAck = 0x0306,

    AspActive = 0x0401,
    AspInactive = 0x0402,
    AspActiveAck = 0x0403,
    AspInactiveAck = 0x0404,

    RegistrationRequest = 0x0901,
    RegistrationResponse = 0x0902,
    DeregistrationRequest = 0x0903,
    DeregistrationResponse = 0x0904,
}

/// <summary>The message classes of M3UA. The numbers between them belong to other adaptation layers.</summary>
public enum M3uaClass : byte
{
    Management = 0,
    Transfer = 1,
    NetworkManagement = 2,
    StateMaintenance = 3,
    TrafficMaintenance = 4,
    RoutingKeyManagement = 9,
}
