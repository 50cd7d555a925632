using System.Diagnostics.Metrics;
using SuperChargerMap.Glr.Location;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Node;

namespace SuperChargerMap.Glr.Roamers;

/// <summary>What the serving node is told when a profile goes.</summary>
internal enum Farewell
{
    /// <summary>The node has dropped its record itself.</summary>
    None,
    Moved,
    Withdrawn,
}

/// <summary>
/// The roamers' profiles, within <c>capacity</c>. They change through the home side, which so gives them ages of the
/// GLR's own and brings each change to the serving node, as it does for an HLR (TS 23.119 clause 7.13).
/// </summary>
internal sealed class RoamerCache
{
    private readonly JournaledStore<Roamer> store;
    private readonly Dictionary<ProfileKey, Stay> stays = [];
    private readonly LinkedList<ProfileKey> byLastUpdate = [];
    private readonly Counter<long> evictions;
    private readonly StoreGuard guard;

    public RoamerCache(GlrOptions options, NodeContext context, JournaledStore<Roamer> store)
    {
        (Options, Context, this.store) = (options, context, store);
        guard = new StoreGuard(context);
        Homes = new HomeNetworks(options, context);
        Nodes = new VisitedNodes(this);
        Home = new HomeSide<Roamer>(context, store, new HomePolicy { SuperCharger = options.SuperCharger }, Nodes);
        evictions = context.Meter.CreateCounter<long>("scmap.evictions", description: "Records deleted for room");
        context.Meter.CreateObservableGauge("scmap.glr.profiles", () => stays.Count, description: "Profiles held");
        foreach (var roamer in store.Records)
        {
            foreach (var domain in HomeRecords.Domains.Where(domain => roamer.ProfileIn(domain) is not null))
            {
                Touch(new ProfileKey(roamer.Imsi, domain));
            }
        }
    }

    public GlrOptions Options { get; }

    public NodeContext Context { get; }

    public HomeSide<Roamer> Home { get; }

    public HomeNetworks Homes { get; }

    public VisitedNodes Nodes { get; }

    /// <summary>Updates and purges wait for each other, so the HLR sees them in the order that the GLR does.</summary>
    public Turns<ProfileKey> Turns { get; } = new();

    /// <summary>The updates that are waiting for an HLR.</summary>
    public Dictionary<ProfileKey, PendingDownload> Pending { get; } = [];

    public IReadOnlyDictionary<ProfileKey, Stay> Stays => stays;

    public Roamer? Find(Imsi imsi) => store.Find(imsi);

    public Stay? StayOf(ProfileKey key) => stays.GetValueOrDefault(key);

    public SubscriberData? ProfileOf(ProfileKey key) => Find(key.Imsi)?.ProfileIn(key.Domain);

    /// <summary>The registration at the node that serves the roamer.</summary>
    public Registration? RegistrationOf(ProfileKey key) =>
        Find(key.Imsi)?.RegistrationIn(key.Domain) is { Withdrawn: false } registration ? registration : null;

    /// <summary>
    /// Like <see cref="RegistrationOf"/>, for a request that may have overtaken a first update's result.
    /// </summary>
    public async ValueTask<Registration?> LocateAsync(ProfileKey key) =>
        RegistrationOf(key) ?? await Turns.RunAsync(key, () => Task.FromResult(RegistrationOf(key)));

    /// <summary>Makes a profile the last to be evicted.</summary>
    public Stay Touch(ProfileKey key)
    {
        var stay = StayOf(key) ?? (stays[key] = new Stay(key));
        stay.Place.List?.Remove(stay.Place);
        byLastUpdate.AddLast(stay.Place);
        return stay;
    }

    /// <summary>
    /// Records outlive their profiles while a node is owed a cancel, and a dead node could so fill memory.
    /// </summary>
    public void CheckRoomFor(Imsi imsi)
    {
        if (store.Records.Count - Options.Capacity > Options.Capacity && Find(imsi) is null)
        {
            throw new MapErrorException(MapErrors.SystemFailure);
        }
    }

    /// <summary>
    /// Stores a download. If the cache is full, the profile that has gone longest without an update goes.
    /// </summary>
    public async Task<Roamer> StoreAsync(ProfileKey key, SubscriberData profile)
    {
        Touch(key);
        while (stays.Count > Options.Capacity)
        {
            Evict(byLastUpdate.First!.Value);
        }

        return await ChangeAsync(key, roamer => roamer.WithProfile(key.Domain, profile));
    }

    /// <summary>Changes a record. If that cannot be stored, the profile is no longer what the HLR has.</summary>
    public async Task<Roamer> ChangeAsync(ProfileKey key, Func<Roamer, Roamer> change)
    {
        try
        {
            return (await Home.ChangeAsync(key.Imsi, roamer => change(roamer ?? new Roamer(key.Imsi)))).After!;
        }
        catch (Exception failure) when (failure is StoreException or MapErrorException)
        {
            StayOf(key)?.Confirmed = false;
            throw;
        }
    }

    /// <summary>Drops a profile. The node's cancel is stored, and is tried until it succeeds.</summary>
    public async Task DropAsync(ProfileKey key, Farewell farewell)
    {
        if (stays.Remove(key, out var stay))
        {
            byLastUpdate.Remove(stay.Place);
        }

        await Home.ChangeAsync(key.Imsi, roamer =>
        {
            if (roamer?.ProfileIn(key.Domain) is null)
            {
                return roamer;
            }

            var owed = farewell != Farewell.None && roamer.RegistrationIn(key.Domain) is { } registration
                ? registration with { Withdrawn = true, Moved = farewell == Farewell.Moved }
                : null;
            var rest = roamer.WithProfile(key.Domain, null).With(key.Domain, owed);
            return rest with { Deleted = rest is { CsProfile: null, PsProfile: null } };
        });
    }

    /// <summary>Neither side is left believing in a registration that the GLR can no longer route.</summary>
    private void Evict(ProfileKey key)
    {
        evictions.Add(1);
        var dropping = DropAsync(key, Farewell.Moved);
        guard.Spawn("An eviction", () => dropping);
        Context.Loop.Spawn(() => Turns.RunAsync(key, async () =>
            StayOf(key) is null && await Homes.ReportAsync(key, Operations.PurgeMs, Homes.PurgeOf(key))));
    }
}
