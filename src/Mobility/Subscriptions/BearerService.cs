using System.Text.Json.Serialization;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>The circuit data services, asynchronous (CDA) and synchronous (CDS), of TS 29.002 17.7.10.</summary>
public enum BearerService : byte
{
    [JsonStringEnumMemberName("cda-300")]
    Cda300 = 0x11,

    [JsonStringEnumMemberName("cda-1200")]
    Cda1200 = 0x12,

    [JsonStringEnumMemberName("cda-2400")]
    Cda2400 = 0x14,

    [JsonStringEnumMemberName("cda-4800")]
    Cda4800 = 0x15,

    [JsonStringEnumMemberName("cda-9600")]
    Cda9600 = 0x16,

    CdaGeneral = 0x17,

    [JsonStringEnumMemberName("cds-1200")]
    Cds1200 = 0x1A,

    [JsonStringEnumMemberName("cds-2400")]
    Cds2400 = 0x1C,

    [JsonStringEnumMemberName("cds-4800")]
    Cds4800 = 0x1D,

    [JsonStringEnumMemberName("cds-9600")]
    Cds9600 = 0x1E,

    CdsGeneral = 0x1F,
}
