namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>RFC 4666 3.6.2.</summary>
internal enum RegistrationStatus : uint
{
    Registered = 0,
    Unknown = 1,
    InvalidDpc = 2,
    InvalidNetworkAppearance = 3,
    InvalidRoutingKey = 4,
    PermissionDenied = 5,
    CannotSupportUniqueRouting = 6,
    NotProvisioned = 7,
    InsufficientResources = 8,
    UnsupportedParameter = 9,
    UnsupportedTrafficMode = 10,
    ChangeRefused = 11,
    AlreadyRegistered = 12,
}

/// <summary>RFC 4666 3.6.4.</summary>
internal enum DeregistrationStatus : uint
{
    Deregistered = 0,
    NotRegistered = 4,
    AspActive = 5,
}

/// <summary>Routing key management (RFC 4666 4.4): the keys that a peer has registered, and our own request.</summary>
internal sealed class Registration(LinkContext link)
{
    public const int MaxKeys = 64;

    // A key's context is this plus its point code, so every ASP that registers the key joins the same server.
    private const uint ContextBase = 100_000;
    private const uint OwnKeyIdentifier = 1;

    private readonly List<uint> contexts = [];

    public IReadOnlyList<uint> Contexts => contexts;

    /// <summary>Our key is our point code alone, the one form that every STP takes.</summary>
    public static M3uaMessage Request(PointCode own, LinkOptions options) => M3uaMessage.Of(
        M3uaType.RegistrationRequest,
        M3uaParameter.Nest(
            M3uaTag.RoutingKey,
            M3uaParameter.Of(M3uaTag.LocalRoutingKeyIdentifier, OwnKeyIdentifier),
            M3uaParameter.IfSet(M3uaTag.RoutingContext, options.RoutingContext),
            M3uaParameter.IfSet(M3uaTag.TrafficModeType, (uint?)options.TrafficMode),
            M3uaParameter.Of(M3uaTag.DestinationPointCode, (uint)own.Value),
            M3uaParameter.IfSet(M3uaTag.NetworkAppearance, options.NetworkAppearance)));

    public static (RegistrationStatus Status, uint Context) Result(M3uaMessage response)
    {
        var result = response with { Parameters = response.Require(M3uaTag.RegistrationResult).Parts() };
        var status = (RegistrationStatus)result.Require(M3uaTag.RegistrationStatus).Number;
        return (status, result.Require(M3uaTag.RoutingContext).Number);
    }

    public static uint ContextOf(PointCode key) => ContextBase + (uint)key.Value;

    public bool Has(uint context) => contexts.Contains(context);

    public void Clear() => contexts.Clear();

    public M3uaMessage Register(M3uaMessage request)
    {
        request.Require(M3uaTag.RoutingKey);

        // Every key is read before any is registered, so that a request which gets an Error changes nothing.
        var keys = request.Parameters
            .Where(parameter => parameter.Tag == M3uaTag.RoutingKey)
            .Select(parameter => request with { Parameters = parameter.Parts() })
            .Select(key => (Key: key, Identifier: key.Require(M3uaTag.LocalRoutingKeyIdentifier)))
            .ToArray();
        return new(M3uaType.RegistrationResponse, [.. keys.Select(each => Register(each.Key, each.Identifier))]);
    }

    public M3uaMessage Deregister(M3uaMessage request, Predicate<uint> isActive)
    {
        var results = request.Require(M3uaTag.RoutingContext).Numbers().Select(context =>
        {
            var status = !Has(context) ? DeregistrationStatus.NotRegistered
                : isActive(context) ? DeregistrationStatus.AspActive
                : DeregistrationStatus.Deregistered;
            if (status == DeregistrationStatus.Deregistered)
            {
                contexts.Remove(context);
            }

            return M3uaParameter.Nest(
                M3uaTag.DeregistrationResult,
                M3uaParameter.Of(M3uaTag.RoutingContext, context),
                M3uaParameter.Of(M3uaTag.DeregistrationStatus, (uint)status));
        });
        return new(M3uaType.DeregistrationResponse, [.. results]);
    }

    private M3uaParameter Register(M3uaMessage key, M3uaParameter identifier)
    {
        var status = Judge(key);
        var context = status is RegistrationStatus.Registered or RegistrationStatus.AlreadyRegistered
            ? ContextBase + key.Require(M3uaTag.DestinationPointCode).Number
            : 0;
        if (status == RegistrationStatus.Registered)
        {
            contexts.Add(context);
        }

        return M3uaParameter.Nest(
            M3uaTag.RegistrationResult,
            identifier,
            M3uaParameter.Of(M3uaTag.RegistrationStatus, (uint)status),
            M3uaParameter.Of(M3uaTag.RoutingContext, context));
    }

    private RegistrationStatus Judge(M3uaMessage key) => key.Find(M3uaTag.DestinationPointCode)?.Number switch
    {
        null => RegistrationStatus.InvalidRoutingKey,
        > PointCode.MaxValue => RegistrationStatus.InvalidDpc,
        { } code when code == link.Own.Value => RegistrationStatus.InvalidDpc,
        _ when !link.Options.AcceptsAppearance(key) => RegistrationStatus.InvalidNetworkAppearance,
        _ when !link.Options.AcceptsTrafficMode(key) => RegistrationStatus.UnsupportedTrafficMode,
        { } code when Has(ContextBase + code) => RegistrationStatus.AlreadyRegistered,
        _ when contexts.Count >= MaxKeys => RegistrationStatus.InsufficientResources,
        _ => RegistrationStatus.Registered,
    };
}
