using System.Collections;
using System.Net;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Cli.Tests.Decode;

/// <summary>The MAP values of a message under tshark's field names, which follow the standard's modules.</summary>
internal sealed class TsharkMapFields(DecodedTcap? tcap)
{
    /// <summary>Fields that tshark calls by their ASN.1 name, after the module, with underscores for hyphens.</summary>
    private static readonly string[] PlainFields =
    [
        "ch.interrogationType", "er.absentSubscriberDiagnosticSM", "er.callBarringCause", "er.networkResource",
        "er.roamingNotAllowedCause", "er.sm_EnumeratedDeliveryFailureCause", "extId", "lcs.locationEstimate",
        "ms.autn", "ms.auts", "ms.cancellationType", "ms.equipmentStatus", "ms.imei", "ms.lmsi",
        "ms.numberOfRequestedVectors", "ms.pdp_ContextId", "ms.rand", "ms.regionalSubscriptionResponse",
        "ms.sres", "ms.subscriberDataStored", "ms.subscriberStatus", "ms.superChargerSupportedInHLR",
        "ms.supportedCamelPhases", "ms.tmsi", "om.traceReference", "sm.mw_Status", "sm.sm_DeliveryOutcome",
        "sm.sm_RP_PRI", "ss.ss_Status",
    ];

    private readonly List<Element> elements =
    [
        .. Walk(null, "", null, tcap?.Dialogue?.Map),
        .. (tcap?.Components ?? []).Select(component => component.Parameter)
            .SelectMany(parameter => Walk(null, BareName(parameter.Type), parameter.Type, parameter.Value)),
    ];

    /// <summary>Null for a field that this class does not know.</summary>
    public IEnumerable<object?>? Values(string field) => field switch
    {
        "e212.imsi" => elements.Select(element => ImsiIn(element.Value)),
        "e164.msisdn" => elements.Select(InternationalNumberIn),
        "gsm_old.rand" => Named("rand"),
        "gsm_old.sres" => Named("sres"),
        "gsm_map.tmsi" => Named("tmsi"),
        "gsm_map.getPassword" => OfType("GuidanceInfo"),
        "gsm_map.currentPassword" => OfType("Password"),
        "gsm_map.gsnaddress_ipv4" => OfType("GSN-Address").Select(Ipv4),
        "gsm_map.ussd_string" => elements.Select(element => AsnJson.TextOf(element.Value)),
        "gsm_map.teleservice" => Named("teleservice").Select(Number),
        "gsm_map.ms.Ext_TeleserviceCode" => Named("teleserviceList[]").Select(Number),
        "gsm_map.ms.ss_Code" => Named("ss-Code", owner => owner is not McSsInfo).Select(Number),
        "gsm_map.ss.ss_Code" => Named("ss-Code").Select(Number),
        "gsm_map.ss_Code" => Named("ss-Code", owner => owner is null or McSsInfo).Select(Number),
        "gsm_map.ms.sendSubscriberData_element" => Named("sendSubscriberData"),
        "gsm_map.ms.subscriberState" => Named("subscriberState").OfType<SubscriberState>().Select(Alternative),
        _ when PlainFields.Contains(field.Replace("gsm_map.", "", StringComparison.Ordinal)) =>
            Named(field.Split('.')[^1].Replace('_', '-')),
        _ => null,
    };

    /// <summary>What tshark calls a parameter that is a bare value.</summary>
    private static string BareName(AsnType? type) => type?.Name switch
    {
        "TMSI" => "tmsi",
        "IMEI" => "imei",
        "SS-Code" => "ss-Code",
        "EquipmentStatus" => "equipmentStatus",
        "SM-EnumeratedDeliveryFailureCause" => "sm-EnumeratedDeliveryFailureCause",
        _ => "",
    };

    private static IEnumerable<Element> Walk(AsnRecord? owner, string name, AsnType? type, object? value)
    {
        var inner = value switch
        {
            AsnRecord record =>
                record.PresentFields().SelectMany(each => Walk(record, each.Field.Name, each.Field.Type, each.Value)),
            PartialRecord record =>
                record.Fields.SelectMany(each => Walk(null, each.Field.Name, each.Field.Type, each.Value)),
            IEnumerable list and not string =>
                list.Cast<object>().SelectMany(item => Walk(owner, $"{name}[]", type!.Item, item)),
            _ => [],
        };
        return value is null ? [] : inner.Prepend(new Element(owner, name, type?.Name, value));
    }

    private static object? ImsiIn(object value) => value switch
    {
        Imsi imsi => imsi,
        AddressString { Plan: NumberingPlan.LandMobile } reference => reference.Digits,
        _ => null,
    };

    private static object? InternationalNumberIn(Element element) => element switch
    {
        { Value: AddressString { Nature: AddressNature.International, Plan: NumberingPlan.Isdn } number } => number,
        { Name: "sm-RP-UI", Value: Octets tpdu } => InternationalNumberIn(tpdu, element.Owner!),
        _ => null,
    };

    private static string? InternationalNumberIn(Octets tpdu, AsnRecord owner)
    {
        // tshark takes a TPDU whose type goes against the direction of the message for a report, without an address.
        var json = AsnJson.Of(owner);
        var fromMobile = json["sm-RP-OA"]?["msisdn"] is not null;
        var digits = (string?)(json["sm-RP-UI_tpdu"]?["to"] ?? (fromMobile ? null : json["sm-RP-UI_tpdu"]?["from"]));
        return digits is not null && tpdu.Span.IndexOf([(byte)digits.Length, (byte)0x91]) is 1 or 2 ? digits : null;
    }

    private static object? Ipv4(object value) =>
        ((Octets)value).Span is [4, .. { Length: 4 } address] ? new IPAddress(address) : null;

    private static object Number(object value) =>
        ((Octets)value).ToArray().Aggregate(0L, (number, octet) => (number << 8) | octet);

    private static object Alternative(SubscriberState state) =>
        SubscriberState.Syntax.Fields.ToList().IndexOf(state.PresentFields().Single().Field);

    private IEnumerable<object> Named(string name, Func<AsnRecord?, bool>? inOwner = null) => elements
        .Where(element => element.Name == name && (inOwner?.Invoke(element.Owner) ?? true))
        .Select(element => element.Value);

    private IEnumerable<object> OfType(string type) =>
        elements.Where(element => element.Type == type).Select(element => element.Value);

    private sealed record Element(AsnRecord? Owner, string Name, string? Type, object Value);
}
