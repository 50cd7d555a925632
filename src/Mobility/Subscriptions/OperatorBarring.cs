namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>The categories of operator-determined barring (TS 23.015), as bit numbers of ODB-GeneralData.</summary>
public enum OperatorBarring
{
    AllOutgoing = 0,
    InternationalOutgoing = 1,
    InternationalOutgoingExceptHome = 2,
    PremiumInformation = 3,
    PremiumEntertainment = 4,
    SsAccess = 5,
    AllCallTransfer = 9,
    AllPacket = 15,
    RoamerHomeAccessPoints = 16,
    RoamerVisitedAccessPoints = 17,
    AllIncoming = 19,
    IncomingWhenRoaming = 20,
    Roaming = 22,
    ForwardingRegistration = 24,
}
