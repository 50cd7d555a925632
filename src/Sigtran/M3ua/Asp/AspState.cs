namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>The states of an ASP (RFC 4666 4.3.1).</summary>
public enum AspState
{
    Down,
    Inactive,
    Active,
}

/// <summary>The Status parameter of Notify: its type in the high half, its information in the low (3.8.2).</summary>
internal enum NotifyStatus : uint
{
    AsInactive = 0x0001_0002,
    AsActive = 0x0001_0003,
    AsPending = 0x0001_0004,
    InsufficientAspResources = 0x0002_0001,
    AlternateAspActive = 0x0002_0002,
}
