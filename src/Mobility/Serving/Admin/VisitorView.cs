using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>A record as the admin API shows it. It never has a key or a vector.</summary>
public sealed record VisitorView(
    Imsi Imsi, VisitorState State, Msisdn? Msisdn, IReadOnlyList<string> Teleservices, AgeIndicator? Age)
{
    public Area? Area { get; init; }

    public Tmsi? Tmsi { get; init; }

    public Tmsi? Temsi { get; init; }

    public NodeNumber? Hlr { get; init; }

    public IReadOnlyList<string> Apns { get; init; } = [];

    /// <summary>The supplementary services that are provisioned for telephony.</summary>
    public IReadOnlyList<ServiceView> Services { get; init; } = [];

    public MobilityCsi? MobilityCsi { get; init; }

    public bool ConfirmedInHlr { get; init; }

    public bool Busy { get; init; }

    public bool MessagesWaiting { get; init; }

    public static VisitorView Of(Visitor visitor) =>
        new(visitor.Imsi, visitor.State, visitor.Data.Msisdn, visitor.Data.Teleservices, visitor.Copy.Age)
        {
            Area = visitor.IsRegistered ? visitor.Area : null,
            Tmsi = visitor.Tmsi,
            Temsi = visitor.Temsi,
            Hlr = visitor.Hlr,
            Apns = visitor.Data.Apns,
            Services = ServicesOf(visitor.Data),
            MobilityCsi = visitor.Data.MCsi ?? visitor.Data.MgCsi,
            ConfirmedInHlr = visitor is { IsRegistered: true, ConfirmedInHlr: true },
            Busy = visitor.IsBusy,
            MessagesWaiting = visitor.MessagesWaiting,
        };

    private static ServiceView[] ServicesOf(SubscriberData data) => data.Fields.ProvisionedSs is null
        ? []
        : [
            .. from service in Enum.GetValues<SupplementaryService>()
               where data.StatusOf(service).HasFlag(ServiceStatus.Provisioned)
               select new ServiceView(service, data.IsActive(service), data.ForwardedTo(service)?.Digits),
        ];
}

public sealed record ServiceView(SupplementaryService Service, bool Active, string? ForwardedTo);
