using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>What this node cannot give a subscriber, and reports in its answer to an ISD (TS 29.002 8.8.1.3).</summary>
internal sealed class ServiceSupport(ServingOptions options)
{
    public InsertSubscriberDataRes ReportOn(InsertSubscriberDataArg data) => new()
    {
        TeleserviceList = UnsupportedTeleservices(data),
        RegionalSubscriptionResponse = RegionalResponse(data),
        SupportedCamelPhases = data.VlrCamelSubscriptionInfo is null && data.SgsnCamelSubscriptionInfo is null
            ? null
            : options.CamelPhaseBits(),
    };

    public DeleteSubscriberDataRes ReportOn(DeleteSubscriberDataArg deletion) => new()
    {
        RegionalSubscriptionResponse = deletion.RegionalSubscriptionIdentifier is not null && options.Zones.Count == 0
            ? RegionalSubscriptionResponse.RegionalSubscNotSupported
            : null,
    };

    public bool HasReportOn(SubscriberData data) =>
        ReportOn(data.Fields) is { TeleserviceList: not null } or { RegionalSubscriptionResponse: not null };

    /// <summary>Whether the regional subscription, if the node can read it, covers an area (TS 23.003 4.4).</summary>
    public bool Allows(SubscriberData data, Area area) =>
        options.Zones.Count == 0
        || data.Fields.RegionalSubscriptionData is not { } codes
        || ZonesOf(codes).Any(zone => zone.Areas.Contains(area));

    private ValueList<Octets>? UnsupportedTeleservices(InsertSubscriberDataArg data)
    {
        ValueList<Octets> unsupported = [.. (data.TeleserviceList ?? []).Where(code =>
            !code.IsEmpty && options.UnsupportedTeleservices.Contains((Teleservice)code[0]))];
        return unsupported.Count > 0 ? unsupported : null;
    }

    private RegionalSubscriptionResponse? RegionalResponse(InsertSubscriberDataArg data) =>
        data.RegionalSubscriptionData switch
        {
            null => null,
            _ when options.Zones.Count == 0 => RegionalSubscriptionResponse.RegionalSubscNotSupported,
            var codes when !ZonesOf(codes).Any() => RegionalSubscriptionResponse.NetworkNodeAreaRestricted,
            _ => null,
        };

    private IEnumerable<Zone> ZonesOf(ValueList<Octets> codes) =>
        options.Zones.Where(zone => codes.Contains([(byte)(zone.Code >> 8), (byte)zone.Code]));
}
