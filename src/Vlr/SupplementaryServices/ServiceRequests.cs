using System.Text.Json.Serialization;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Vlr.SupplementaryServices;

internal enum ServiceAction
{
    Register,
    Erase,
    Activate,
    Deactivate,
    Interrogate,
}

/// <summary>A mobile's request to control one supplementary service, for all basic services.</summary>
internal sealed record ServiceRequest
{
    public required ServiceAction Action { get; init; }

    public required SupplementaryService Service { get; init; }

    /// <summary>The forwarded-to number of a registration.</summary>
    public Msisdn? Number { get; init; }

    public int? NoReplyTime { get; init; }

    /// <summary>The call barring password, for an HLR that asks for it.</summary>
    public string? Password { get; init; }
}

internal sealed record UssdRequest
{
    public required string Text { get; init; }
}

internal sealed record TextRequest
{
    public required Msisdn To { get; init; }

    public required string Text { get; init; }

    public required NodeNumber ServiceCentre { get; init; }
}

/// <summary>What a mobile would show its user after a request.</summary>
internal sealed record ServiceAnswer(bool Accepted)
{
    /// <summary>The bits of SS-Status that are set, such as "active".</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Status { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public AddressString? Number { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? NoReplyTime { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Text { get; init; }

    /// <summary>The name of a MAP error, or of this node's own reason.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Cause { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Detail { get; init; }

    public static ServiceAnswer Refused(string cause, string? detail = null) =>
        new(Accepted: false) { Cause = cause, Detail = detail };
}
