namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>The parameter tags (RFC 4666 3.2).</summary>
public enum M3uaTag : ushort
{
    InfoString = 0x0004,
    RoutingContext = 0x0006,
    DiagnosticInformation = 0x0007,
    HeartbeatData = 0x0009,
    TrafficModeType = 0x000B,
    ErrorCode = 0x000C,
    Status = 0x000D,
    AspIdentifier = 0x0011,
    AffectedPointCode = 0x0012,
    CorrelationId = 0x0013,
    NetworkAppearance = 0x0200,
    UserCause = 0x0204,
    CongestionIndications = 0x0205,
    ConcernedDestination = 0x0206,
    RoutingKey = 0x0207,
    RegistrationResult = 0x0208,
    DeregistrationResult = 0x0209,
    LocalRoutingKeyIdentifier = 0x020A,
    DestinationPointCode = 0x020B,
    ServiceIndicators = 0x020C,
    OriginatingPointCodeList = 0x020E,
    ProtocolData = 0x0210,
    RegistrationStatus = 0x0212,
    DeregistrationStatus = 0x0213,
}
