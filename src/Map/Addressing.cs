using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Map;

/// <summary>The SCCP addresses of MAP's numbers (TS 29.002 6.1.3).</summary>
public static class Addressing
{
    public static SccpAddress At(this NodeNumber number, Subsystem subsystem) =>
        SccpAddress.E164(number.ToString(), subsystem);

    public static SccpAddress At(this Msisdn number, Subsystem subsystem) =>
        SccpAddress.E164(number.ToString(), subsystem);
}
