using System.Text.Json.Serialization;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Vlr.Calls;

internal enum Disposition
{
    Answered,
    Busy,
    NotReachable,

    /// <summary>Call forwarding on busy or on not reachable sends the call to another number.</summary>
    Forwarded,

    /// <summary>The mobile has moved, and the call goes on to a roaming number of its new MSC.</summary>
    RoamingForwarded,

    /// <summary>The mobile has moved, and the GMSC has agreed to ask the HLR again.</summary>
    RoamingRetry,
}

/// <summary>What the MSC would tell the previous exchange in ISUP.</summary>
internal sealed record CallResult(Disposition Outcome, Imsi Imsi)
{
    /// <summary>Where a forwarded call goes next.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AddressString? Number { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Detail { get; init; }
}
