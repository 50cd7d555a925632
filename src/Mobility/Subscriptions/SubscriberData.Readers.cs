using System.Buffers.Binary;
using System.Text.Json;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions;

// The questions that procedures ask of the data.
public sealed partial class SubscriberData
{
    public Msisdn? Msisdn => Fields.Msisdn is { } address ? MapCodec.Msisdn.From(address) : null;

    /// <summary>
    /// The teleservices by their provisioning names, such as "sms-mt"; any other by its code, "ts-d1".
    /// </summary>
    public IReadOnlyList<string> Teleservices => [.. TeleserviceCodes.Select(NameOf)];

    /// <summary>The subscribed PDP contexts, in the order of their identifiers.</summary>
    public IReadOnlyList<PdpContext> PdpContexts => Fields.GprsSubscriptionData?.GprsDataList ?? [];

    public IReadOnlyList<string> Apns => [.. PdpContexts.Select(context => ApnName.Decode(context.Apn.Span))];

    /// <summary>The zones of the regional subscription. None means no restriction.</summary>
    public IReadOnlyList<int> ZoneCodes =>
    [
        .. from code in Fields.RegionalSubscriptionData ?? []
           where code.Length == sizeof(ushort)
           select (int)BinaryPrimitives.ReadUInt16BigEndian(code.Span),
    ];

    public MobilityCsi? MCsi => Fields.VlrCamelSubscriptionInfo?.MCsi is { } csi
        ? CsiOf(csi.GsmScfAddress, csi.ServiceKey, csi.MobilityTriggers)
        : null;

    public MobilityCsi? MgCsi => Fields.SgsnCamelSubscriptionInfo?.MgCsi is { } csi
        ? CsiOf(csi.GsmScfAddress, csi.ServiceKey, csi.MobilityTriggers)
        : null;

    private IEnumerable<byte> TeleserviceCodes => (Fields.TeleserviceList ?? []).Select(code => code[0]);

    /// <summary>Whether the teleservice is subscribed, by its own code or that of its group.</summary>
    public bool Has(Teleservice service) =>
        TeleserviceCodes.Any(code => new BasicService(IsBearer: false, code).Covers(BasicService.Of(service)));

    public bool IsBarred(OperatorBarring category) =>
        Fields is { SubscriberStatus: not SubscriberStatus.ServiceGranted, OdbData: { } barring }
        && barring.OdbGeneralData[(int)category];

    /// <summary>The state of a supplementary service for one teleservice.</summary>
    public ServiceStatus StatusOf(SupplementaryService service, Teleservice teleservice = Teleservice.Telephony)
    {
        var entries = Fields.ProvisionedSs ?? [];
        Octets code = [(byte)service];
        var barring = entries.FirstOrDefault(entry => entry.CallBarringInfo?.SsCode == code)?.CallBarringInfo;
        var other = entries.Select(entry => entry.SsData).LastOrDefault(data => data?.SsCode == code
            && data.BasicServiceGroupList?.Any(group => Applies(group, teleservice)) != false);
        var status = ForwardingOf(service, teleservice)?.SsStatus
            ?? barring?.CallBarringFeatureList.LastOrDefault(each => Applies(each.BasicService, teleservice))?.SsStatus
            ?? other?.SsStatus;
        return status is { IsEmpty: false } octets ? (ServiceStatus)(octets[0] & 0x0F) : ServiceStatus.None;
    }

    /// <summary>Whether a supplementary service is active and operative for one teleservice.</summary>
    public bool IsActive(SupplementaryService service, Teleservice teleservice = Teleservice.Telephony) =>
        (StatusOf(service, teleservice) & (ServiceStatus.Active | ServiceStatus.Quiescent)) == ServiceStatus.Active;

    /// <summary>Where an active forwarding service sends calls. A node is never told the number of CFU.</summary>
    public AddressString? ForwardedTo(SupplementaryService service, Teleservice teleservice = Teleservice.Telephony) =>
        IsActive(service, teleservice) && ForwardingOf(service, teleservice) is { } feature
            ? feature.LongForwardedToNumber ?? feature.ForwardedToNumber
            : null;

    /// <summary>All that is held about a forwarding service for one teleservice, options and timer included.</summary>
    public ExtForwFeature? ForwardingOf(SupplementaryService service, Teleservice teleservice = Teleservice.Telephony)
    {
        Octets code = [(byte)service];
        return Fields.ProvisionedSs?.FirstOrDefault(entry => entry.ForwardingInfo?.SsCode == code)
            ?.ForwardingInfo!.ForwardingFeatureList.LastOrDefault(each => Applies(each.BasicService, teleservice));
    }

    private static bool Applies(ExtBasicServiceCode? group, Teleservice teleservice) =>
        group is null || BasicService.From(group)?.Covers(BasicService.Of(teleservice)) == true;

    private static string NameOf(byte code) => Enum.GetName((Teleservice)code) is { } name
        ? JsonNamingPolicy.KebabCaseLower.ConvertName(name)
        : $"ts-{code:x2}";

    // A gsmSCF without an international number cannot be reached, and events that we do not know are ignored.
    private static MobilityCsi? CsiOf(AddressString gsmScf, int serviceKey, ValueList<Octets> triggers)
    {
        var events = triggers.Where(code => !code.IsEmpty).Select(code => (MobilityEvent)code[0]).Where(Enum.IsDefined);
        return NodeNumber.From(gsmScf) is { } number
            ? new MobilityCsi { GsmScf = number, ServiceKey = serviceKey, Events = [.. events] }
            : null;
    }
}
