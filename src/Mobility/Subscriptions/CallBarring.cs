namespace SuperChargerMap.Mobility.Subscriptions;

/// <summary>The five call barring services (TS 23.088). Each applies to all basic service groups.</summary>
public sealed record CallBarring
{
    /// <summary>The services that the serving node enforces.</summary>
    public static IReadOnlyList<SupplementaryService> Outgoing { get; } =
        [SupplementaryService.Baoc, SupplementaryService.Boic, SupplementaryService.BoicExHc];

    /// <summary>The services that the HLR enforces, and so never sends.</summary>
    public static IReadOnlyList<SupplementaryService> Incoming { get; } =
        [SupplementaryService.Baic, SupplementaryService.BicRoam];

    public static IReadOnlyList<SupplementaryService> Services { get; } = [.. Outgoing, .. Incoming];

    public Barring Baoc { get; init; } = new();

    public Barring Boic { get; init; } = new();

    public Barring BoicExHc { get; init; } = new();

    public Barring Baic { get; init; } = new();

    public Barring BicRoam { get; init; } = new();

    public Barring Of(SupplementaryService service) => service switch
    {
        SupplementaryService.Baoc => Baoc,
        SupplementaryService.Boic => Boic,
        SupplementaryService.BoicExHc => BoicExHc,
        SupplementaryService.Baic => Baic,
        SupplementaryService.BicRoam => BicRoam,
        _ => throw NotBarring(service),
    };

    public CallBarring With(SupplementaryService service, Barring barring) => service switch
    {
        SupplementaryService.Baoc => this with { Baoc = barring },
        SupplementaryService.Boic => this with { Boic = barring },
        SupplementaryService.BoicExHc => this with { BoicExHc = barring },
        SupplementaryService.Baic => this with { Baic = barring },
        SupplementaryService.BicRoam => this with { BicRoam = barring },
        _ => throw NotBarring(service),
    };

    private static ArgumentOutOfRangeException NotBarring(SupplementaryService service) =>
        new(nameof(service), service, "This is not a call barring service.");
}

/// <summary>The state of one call barring service.</summary>
public sealed record Barring
{
    public bool Provisioned { get; init; }

    public bool Active { get; init; }

    public ServiceStatus Status() => this switch
    {
        { Provisioned: false } => ServiceStatus.None,
        { Active: false } => ServiceStatus.Provisioned,
        _ => ServiceStatus.Provisioned | ServiceStatus.Active,
    };
}
