namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>Subsystem numbers (Q.713 3.4.2.2, TS 23.003 clause 8). Other values are carried as they are.</summary>
public enum Subsystem : byte
{
    Unknown = 0,
    Management = 1,
    Hlr = 6,
    Vlr = 7,
    Msc = 8,
    Eir = 9,
    Gmlc = 145,
    GsmScf = 147,
    Sgsn = 149,
    Ggsn = 150,
}
