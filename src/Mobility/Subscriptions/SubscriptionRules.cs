using System.Text.Json;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>What makes a subscription valid. The limits are those of MAP (TS 29.002 17.7.1).</summary>
internal static class SubscriptionRules
{
    private const int MaxPdpContexts = 50;
    private const int MaxZoneCodes = 10;
    private const int MaxAllowedNodes = 1000;

    public static void Check(Subscription subscription)
    {
        CheckNames("teleservices", subscription.Teleservices);
        CheckNames("bearer_services", subscription.BearerServices);
        CheckNames("operator_barring", subscription.OperatorBarring);
        CheckList("apns", subscription.Apns, MaxPdpContexts, ApnName.FaultOf);
        CheckList("allowed_nodes", subscription.AllowedNodes, MaxAllowedNodes, FaultOfPrefix);
        CheckList("zone_codes", subscription.ZoneCodes, MaxZoneCodes, FaultOfZoneCode);
        CheckNames("supplementary_services", subscription.SupplementaryServices, FaultOfOtherService);
        Require(subscription.Category is >= 0 and <= 255, "category", "must be 0 to 255; 10 is an ordinary subscriber");
        Require(Enum.IsDefined(subscription.ClirMode), "clir_mode", "is not a known mode");
        CheckForwarding(subscription.CallForwarding);
        CheckBarring(subscription.CallBarring);
        CheckCsi("m_csi", subscription.MCsi, Domain.Cs);
        CheckCsi("mg_csi", subscription.MgCsi, Domain.Ps);
    }

    private static void CheckForwarding(CallForwarding services)
    {
        foreach (var service in CallForwarding.Services)
        {
            var field = $"call_forwarding.{MemberName(service)}";
            var forwarding = services.Of(service);
            Require(
                forwarding.Provisioned || forwarding is { Number: null, Active: false },
                $"{field}.provisioned",
                "must be true for a service that has a number or is active");
            Require(
                !forwarding.Active || forwarding.Number is not null,
                $"{field}.number",
                "an active forwarding needs the number to forward to");
            Require(
                forwarding.NoReplyTime is null || service == SupplementaryService.Cfnry,
                $"{field}.no_reply_time",
                "only cfnry has a no-reply time; leave it out");
            Require(
                forwarding.NoReplyTime is null or (>= 5 and <= 30),
                $"{field}.no_reply_time",
                "must be 5 to 30 seconds");
        }
    }

    private static void CheckBarring(CallBarring services)
    {
        foreach (var service in CallBarring.Services)
        {
            Require(
                services.Of(service) is not { Active: true, Provisioned: false },
                $"call_barring.{MemberName(service)}.provisioned",
                "must be true for a service that is active");
        }
    }

    private static void CheckCsi(string field, MobilityCsi? csi, Domain domain)
    {
        if (csi is null)
        {
            return;
        }

        Require(csi.GsmScf != default, $"{field}.gsm_scf", "give the number of the gsmSCF that gets the reports");
        Require(csi.ServiceKey >= 0, $"{field}.service_key", "must be 0 to 2147483647");
        Require(csi.Events.Count > 0, $"{field}.events", $"name at least one event, or leave {field} out");
        CheckNames($"{field}.events", csi.Events, each => FaultOfEvent(each, domain));
    }

    private static string? FaultOfEvent(MobilityEvent met, Domain domain) => (domain, met) switch
    {
        (Domain.Cs, >= MobilityEvent.RouteingAreaUpdateSameSgsn) => "this is a PS event; put it in mg_csi",
        (Domain.Ps, < MobilityEvent.RouteingAreaUpdateSameSgsn) => "this is a CS event; put it in m_csi",
        _ => null,
    };

    private static string? FaultOfOtherService(SupplementaryService service) => service switch
    {
        _ when CallForwarding.Services.Contains(service) => $"set it as call_forwarding.{MemberName(service)}",
        _ when CallBarring.Services.Contains(service) => $"set it as call_barring.{MemberName(service)}",
        _ => null,
    };

    private static string? FaultOfPrefix(string prefix) =>
        prefix.Length is >= 1 and <= 15 && prefix.All(char.IsAsciiDigit)
            ? null
            : $"\"{prefix}\" is not the start of a node number; give 1 to 15 digits, without a plus";

    private static string? FaultOfZoneCode(int code) => code is >= 0 and <= 65535 ? null : "must be 0 to 65535";

    private static void CheckNames<T>(string field, ValueList<T> items, Func<T, string?>? faultOf = null)
        where T : struct, Enum =>
        CheckList(field, items, int.MaxValue, item => Enum.IsDefined(item) ? faultOf?.Invoke(item) : "is unknown");

    private static void CheckList<T>(string field, ValueList<T> items, int limit, Func<T, string?> faultOf)
    {
        Require(items.Count <= limit, field, $"has {items.Count} entries; at most {limit} are allowed");
        var seen = new HashSet<T>();
        foreach (var (index, item) in items.Index())
        {
            var fault = item is null ? "must not be null" : faultOf(item);
            if (fault is not null || !seen.Add(item))
            {
                throw new SubscriptionException($"{field}[{index}]", fault ?? "repeats an earlier entry; remove it");
            }
        }
    }

    private static void Require(bool holds, string field, string problem)
    {
        if (!holds)
        {
            throw new SubscriptionException(field, problem);
        }
    }

    private static string MemberName(SupplementaryService service) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(service.ToString());
}
