using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>The four call forwarding services (TS 23.082). Each applies to all basic service groups.</summary>
public sealed record CallForwarding
{
    public static IReadOnlyList<SupplementaryService> Services { get; } =
        [SupplementaryService.Cfu, SupplementaryService.Cfb, SupplementaryService.Cfnry, SupplementaryService.Cfnrc];

    public Forwarding Cfu { get; init; } = new();

    public Forwarding Cfb { get; init; } = new();

    public Forwarding Cfnry { get; init; } = new();

    public Forwarding Cfnrc { get; init; } = new();

    public Forwarding Of(SupplementaryService service) => service switch
    {
        SupplementaryService.Cfu => Cfu,
        SupplementaryService.Cfb => Cfb,
        SupplementaryService.Cfnry => Cfnry,
        SupplementaryService.Cfnrc => Cfnrc,
        _ => throw NotForwarding(service),
    };

    public CallForwarding With(SupplementaryService service, Forwarding forwarding) => service switch
    {
        SupplementaryService.Cfu => this with { Cfu = forwarding },
        SupplementaryService.Cfb => this with { Cfb = forwarding },
        SupplementaryService.Cfnry => this with { Cfnry = forwarding },
        SupplementaryService.Cfnrc => this with { Cfnrc = forwarding },
        _ => throw NotForwarding(service),
    };

    private static ArgumentOutOfRangeException NotForwarding(SupplementaryService service) =>
        new(nameof(service), service, "This is not a call forwarding service.");
}

/// <summary>The state of one call forwarding service.</summary>
public sealed record Forwarding
{
    /// <summary>The no-reply time in seconds, where none is registered.</summary>
    public const int DefaultNoReplyTime = 20;

    public bool Provisioned { get; init; }

    /// <summary>The forwarded-to number. The service is registered while there is one.</summary>
    public Msisdn? Number { get; init; }

    public bool Active { get; init; }

    /// <summary>The seconds, 5 to 30, for which the mobile rings first. Only CFNRy has it.</summary>
    public int? NoReplyTime { get; init; }

    public ServiceStatus Status() => this switch
    {
        { Provisioned: false } => ServiceStatus.None,
        { Number: null } => ServiceStatus.Provisioned,
        { Active: false } => ServiceStatus.Provisioned | ServiceStatus.Registered,
        _ => ServiceStatus.Provisioned | ServiceStatus.Registered | ServiceStatus.Active,
    };
}
