using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Conformance.Operating;

/// <summary>A subscription that a case asks the operator of an HLR for.</summary>
internal sealed record Profile
{
    public const string ExtraApn = "ims";
    public const int ServiceKey = 17;

    public static Profile Basic { get; } = new();

    /// <summary>One more service in each domain: originating short messages, and a second access point.</summary>
    public static Profile Extended { get; } =
        new() { Teleservices = [.. Basic.Teleservices, "sms-mo"], Apns = [.. Basic.Apns, ExtraApn] };

    /// <summary>Too much for one message, in both domains.</summary>
    public static Profile Long { get; } = Extended with
    {
        Apns = [.. Enumerable.Range(1, 8).Select(serial => $"conformance-{serial}.example")],
        SupplementaryServices =
            ["clip", "clir", "colp", "colr", "cnap", "cd", "ect", "cw", "hold", "mpty", "aoci", "aocc"],
        CfuProvisioned = true,
    };

    public IReadOnlyList<string> Teleservices { get; init; } = ["telephony", "sms-mt"];

    public IReadOnlyList<string> Apns { get; init; } = ["internet"];

    public IReadOnlyList<string> SupplementaryServices { get; init; } = [];

    public bool CfuProvisioned { get; init; }

    /// <summary>Gives an M-CSI and an MG-CSI with <see cref="ServiceKey"/>, which report the mobile's attach.</summary>
    public NodeNumber? GsmScf { get; init; }

    /// <summary>As our HLR's admin API takes it.</summary>
    public JsonObject ToJson() => new()
    {
        ["teleservices"] = JsonSerializer.SerializeToNode(Teleservices),
        ["apns"] = JsonSerializer.SerializeToNode(Apns),
        ["supplementary_services"] = JsonSerializer.SerializeToNode(SupplementaryServices),
        ["call_forwarding"] = new JsonObject { ["cfu"] = new JsonObject { ["provisioned"] = CfuProvisioned } },
        ["m_csi"] = CsiFor("imsi-attach"),
        ["mg_csi"] = CsiFor("gprs-attach"),
    };

    private JsonObject? CsiFor(string attach) => GsmScf is { } scf
        ? new() { ["gsm_scf"] = $"{scf}", ["service_key"] = ServiceKey, ["events"] = new JsonArray(attach) }
        : null;
}
