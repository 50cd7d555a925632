namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>The individual supplementary services, with their SS-Codes (TS 29.002 17.7.5).</summary>
public enum SupplementaryService : byte
{
    Clip = 0x11,
    Clir = 0x12,
    Colp = 0x13,
    Colr = 0x14,
    Cnap = 0x19,
    Cfu = 0x21,
    Cd = 0x24,
    Cfb = 0x29,
    Cfnry = 0x2A,
    Cfnrc = 0x2B,
    Ect = 0x31,
    Cw = 0x41,
    Hold = 0x42,
    Mpty = 0x51,
    Aoci = 0x71,
    Aocc = 0x72,
    Baoc = 0x92,
    Boic = 0x93,
    BoicExHc = 0x94,
    Baic = 0x9A,
    BicRoam = 0x9B,
}

/// <summary>The state of a supplementary service: the bits of SS-Status (TS 23.011 2.1.4).</summary>
[Flags]
public enum ServiceStatus : byte
{
    None = 0,
    Active = 1,
    Registered = 2,
    Provisioned = 4,
    Quiescent = 8,
}

/// <summary>When CLIR withholds the caller's number, with the values of CliRestrictionOption.</summary>
public enum ClirMode
{
    Permanent = 0,
    TemporaryRestricted = 1,
    TemporaryAllowed = 2,
}
