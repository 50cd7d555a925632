using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Serving;
using SuperChargerMap.Mobility.Subscriptions;
using SuperChargerMap.Nodes.Tests.Network;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Nodes.Tests.Simulation;

/// <summary>Knows every version of every subscriber, and checks the nodes against them.</summary>
internal sealed class Referee(EventLoop loop)
{
    /// <summary>How long after the HLR last owed a change one may still be on its way or await its answer.</summary>
    private static readonly TimeSpan Wake = World.LongestDelay * 3;

    private readonly Dictionary<Imsi, List<(TimeSpan Since, Subscriber? Subscriber)>> versions = [];
    private readonly Dictionary<Imsi, TimeSpan> lastOwed = [];
    private readonly Dictionary<(Imsi, Domain), (TimeSpan Start, bool Arrives)> requests = [];
    private readonly Dictionary<(Imsi, NodeNumber?), TimeSpan> registrations = [];
    private readonly Dictionary<HomeRecord, SubscriberData[]> data = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<long> sqns = [];

    public List<string> Faults { get; } = [];

    public int Arrivals { get; private set; }

    public void NoteVersion(Imsi imsi, Subscriber? subscriber)
    {
        versions.TryAdd(imsi, []);
        versions[imsi].Add((loop.Elapsed, subscriber is { Deleted: false } ? subscriber : null));
        NoteDebt(imsi);
    }

    public void NoteDebt(Imsi imsi) => lastOwed[imsi] = loop.Elapsed;

    public void NoteSqn(long sqn) => Check(sqns.Add(sqn), () => $"SQN {sqn} was given twice");

    /// <param name="arrives">Whether the mobile comes from outside the node's areas.</param>
    public void Expect(Imsi imsi, Site site, bool arrives) => requests[(imsi, site.Domain)] = (loop.Elapsed, arrives);

    public void Watch<T>(HomeSide<T> home)
        where T : HomeRecord => home.Registered += (record, node) =>
    {
        registrations[(record.Imsi, node.Number)] = loop.Elapsed;
        if (record.IsOwingAMessage)
        {
            NoteDebt(record.Imsi);
        }
    };

    public void Watch(Site site)
    {
        var (crashed, holders, held) = (site.Crashed, new HashSet<Tmsi>(), new Dictionary<Imsi, Tmsi?>());
        site.Side.Accepted += (visitor, _) =>
        {
            if (crashed.IsCompleted)
            {
                return;
            }

            var kept = held.GetValueOrDefault(visitor.Imsi) == visitor.Tmsi;
            Check(kept || holders.Add(visitor.Tmsi!.Value), () => $"{site} gave the TMSI {visitor.Tmsi} twice");
            held[visitor.Imsi] = visitor.Tmsi;
            if (requests[(visitor.Imsi, site.Domain)] is { Arrives: true, Start: var start })
            {
                CheckArrival(site, visitor, start);
            }
        };
    }

    /// <summary>A copy with the current age is always the current data: the HLR would skip its download.</summary>
    public void CheckAge(Site site, Imsi imsi)
    {
        var current = site.Gateway is { } gateway
            ? gateway.Glr.Cache.Find(imsi)
            : (HomeRecord?)versions[imsi][^1].Subscriber;
        if (site.Side.Visitors.Find(imsi) is { } visitor
            && current is { Deleted: false }
            && visitor.Copy.Age == current.AgeIn(site.Domain))
        {
            Check(IsDataOf(current, site, visitor), () => $"{site} holds wrong data for {imsi} under the current age");
        }
    }

    /// <summary>In a quiet network a mobile is served with the current data, or refused for good reason.</summary>
    public void CheckConvergence(Wanderer mobile, UpdateOutcome? outcome, Subscriber? subscriber)
    {
        var (site, imsi) = (mobile.Site, mobile.Imsi);
        var allowed = subscriber?.Subscription.HasAccess(site.Domain) == true;
        Check(outcome?.Accepted == allowed, () => $"in the end {site} answered {imsi} with {outcome}");
        if (allowed && site.Side.Visitors.Find(imsi) is { } visitor)
        {
            Check(IsDataOf(subscriber!, site, visitor), () => $"in the end {site} holds stale data for {imsi}");
            var located = subscriber!.RegistrationIn(site.Domain)?.Node.Number;
            if (site.Gateway is { Glr: var glr })
            {
                located = located == TestGlr.Number
                    ? glr.Cache.Find(imsi)?.RegistrationIn(site.Domain)?.Node.Number
                    : null;
            }

            Check(located == site.Number, () => $"in the end the HLR has lost {imsi} at {site}");
        }
    }

    private bool IsDataOf(HomeRecord subscriber, Site site, Visitor visitor)
    {
        if (!data.TryGetValue(subscriber, out var both))
        {
            both = data[subscriber] = [subscriber.DataIn(Domain.Cs), subscriber.DataIn(Domain.Ps)];
        }

        return visitor.Data == both[(int)site.Domain].For(site.Abilities);
    }

    /// <summary>The promise: the node holds what a full download would give at some moment of the update.</summary>
    private void CheckArrival(Site site, Visitor visitor, TimeSpan start)
    {
        Arrivals++;
        var imsi = visitor.Imsi;
        var registered = registrations.GetValueOrDefault((imsi, site.Number), TimeSpan.MinValue);
        Check(registered >= start, () => $"{site} took {imsi} without an update at home");

        var history = versions[imsi];
        var during = history[Math.Max(0, history.FindLastIndex(version => version.Since < start))..];
        if (!during.Any(version => version.Subscriber is { } subscriber && IsDataOf(subscriber, site, visitor)))
        {
            // A change of several messages may be half-way. Then the age must not vouch for the data.
            Check(lastOwed[imsi] >= start - Wake, () => $"{site} accepted {imsi} on stale data");
            CheckAge(site, imsi);
        }
    }

    private void Check(bool holds, Func<string> fault)
    {
        if (!holds)
        {
            Faults.Add($"at {loop.Elapsed.TotalSeconds:0.000} s {fault()}");
        }
    }
}
