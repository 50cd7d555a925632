namespace SuperChargerMap.Gsup;

/// <summary>The core network domain. A request without one means PS.</summary>
public enum GsupDomain : byte
{
    Ps = 1,
    Cs = 2,
}

/// <summary>Why a location is cancelled.</summary>
public enum GsupCancelType : byte
{
    UpdateProcedure = 0,
    SubscriptionWithdrawn = 1,
}

/// <summary>Which part of the receiver a message is meant for.</summary>
public enum GsupMessageClass : byte
{
    SubscriberManagement = 1,
    Sms = 2,
    Ussd = 3,
    InterMsc = 4,
    IpsecEpdg = 5,
}

/// <summary>The place of a message in its session, after the TCAP messages of the same names.</summary>
public enum GsupSessionState : byte
{
    Begin = 1,
    Continue = 2,
    End = 3,
}

/// <summary>The values on the wire, which are one lower than those in the table of the GSUP manual.</summary>
public enum GsupImeiResult : byte
{
    Ack = 0,
    Nack = 1,
}

/// <summary>Why a mobile can take short messages again.</summary>
public enum GsupAlertReason : byte
{
    MsPresent = 1,
    MemoryAvailable = 2,
}

/// <summary>A radio access technology.</summary>
public enum GsupRat : byte
{
    Geran = 1,
    Utran = 2,
    Eutran = 3,
}
