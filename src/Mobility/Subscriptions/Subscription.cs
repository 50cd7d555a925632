using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>
/// What an operator provisions for a subscriber. It holds no identity and no key, so subscribers with equal
/// subscriptions can share one.
/// </summary>
public sealed record Subscription
{
    private const int OrdinarySubscriber = 10;

    public static Subscription Default { get; } = new();

    public ValueList<Teleservice> Teleservices { get; init; } =
        [Teleservice.Telephony, Teleservice.SmsMt, Teleservice.SmsMo];

    public ValueList<BearerService> BearerServices { get; init; } = [];

    /// <summary>One PDP context for each, numbered from 1 in this order. "*" allows any access point.</summary>
    public ValueList<string> Apns { get; init; } = [];

    /// <summary>The calling party's category of ITU-T Q.763.</summary>
    public int Category { get; init; } = OrdinarySubscriber;

    public bool CsAccess { get; init; } = true;

    public bool PsAccess { get; init; } = true;

    public CallForwarding CallForwarding { get; init; } = new();

    public CallBarring CallBarring { get; init; } = new();

    /// <summary>The provisioned services other than call forwarding and call barring.</summary>
    public ValueList<SupplementaryService> SupplementaryServices { get; init; } = [];

    /// <summary>Whether call waiting, if provisioned, is switched on. The others are active by provision.</summary>
    public bool CwActive { get; init; } = true;

    public ClirMode ClirMode { get; init; } = ClirMode.TemporaryAllowed;

    public ValueList<OperatorBarring> OperatorBarring { get; init; } = [];

    /// <summary>The prefixes of the node numbers at which the subscriber may register. None allows all.</summary>
    public ValueList<string> AllowedNodes { get; init; } = [];

    /// <summary>The zones of a regional subscription (TS 23.003 4.4). None allows all areas.</summary>
    public ValueList<int> ZoneCodes { get; init; } = [];

    public MobilityCsi? MCsi { get; init; }

    public MobilityCsi? MgCsi { get; init; }

    /// <summary>The subscription as JSON, for a store.</summary>
    public Octets Encode() => new(JsonSerializer.SerializeToUtf8Bytes(this, AdminJson.Options));

    /// <summary>The JSON fields that differ from the default. <see cref="Decode"/> reads these too.</summary>
    public JsonObject WithoutDefaults()
    {
        var (fields, defaults) = (ToJson(this), ToJson(Default));
        defaults.Where(field => JsonNode.DeepEquals(field.Value, fields[field.Key])).ToList()
            .ForEach(field => fields.Remove(field.Key));
        return fields;

        static JsonObject ToJson(Subscription value) =>
            JsonSerializer.SerializeToNode(value, AdminJson.Options)!.AsObject();
    }

    /// <summary>The inverse of <see cref="Encode"/>.</summary>
    /// <exception cref="JsonException">The octets are not a subscription.</exception>
    public static Subscription Decode(Octets encoded) =>
        JsonSerializer.Deserialize<Subscription>(encoded.Span, AdminJson.Options)
        ?? throw new JsonException("A subscription cannot be null.");

    /// <summary>What a full download gives a node of the domain, before its abilities are taken into account.</summary>
    public SubscriberData DataFor(Domain domain, Msisdn? msisdn) => SubscriberData.Empty.Insert(
        domain == Domain.Cs ? SubscriptionFields.ForVlr(this, msisdn) : SubscriptionFields.ForSgsn(this, msisdn));

    public bool HasAccess(Domain domain) => domain == Domain.Cs ? CsAccess : PsAccess;

    public bool AllowsNode(NodeNumber node) => AllowedNodes.Count == 0 || AllowedNodes.Any(node.StartsWith);

    public ServiceStatus StatusOf(SupplementaryService service) => service switch
    {
        _ when CallForwarding.Services.Contains(service) => CallForwarding.Of(service).Status(),
        _ when CallBarring.Services.Contains(service) => CallBarring.Of(service).Status(),
        _ when !SupplementaryServices.Contains(service) => ServiceStatus.None,
        SupplementaryService.Cw when !CwActive => ServiceStatus.Provisioned,
        _ => ServiceStatus.Provisioned | ServiceStatus.Active,
    };

    /// <exception cref="SubscriptionException">Names the first field that is wrong.</exception>
    public void Validate() => SubscriptionRules.Check(this);
}
