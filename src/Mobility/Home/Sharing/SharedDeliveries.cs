using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Mobility.Home.Sharing;

/// <summary>
/// Keeps rules 2 and 7 among several front ends. Each of them learns of every debt, and the one that holds the
/// <see cref="Claim"/> pays it, so changes stay in order and any front end can take over from a dead one.
/// </summary>
internal sealed class SharedDeliveries<T>
    where T : HomeRecord
{
    private readonly TimeSpan renewalPeriod = TimeSpan.FromSeconds(5);

    /// <summary>How long after its last renewal a holder may still send.</summary>
    private readonly TimeSpan validity = TimeSpan.FromSeconds(10);

    /// <summary>How long a claim stands still before it is taken over: by then its last message is in.</summary>
    private readonly TimeSpan expiry = TimeSpan.FromSeconds(15);

    /// <summary>How long the front end through which the node registered is left alone with a debt.</summary>
    private readonly TimeSpan headStart = TimeSpan.FromSeconds(3);
    private readonly TimeSpan shortPause = TimeSpan.FromSeconds(1);
    private readonly TimeSpan sweepPeriod = TimeSpan.FromSeconds(30);

    /// <summary>The nodes to which there was no way in the last <see cref="shortPause"/>, and why.</summary>
    private readonly Dictionary<ServingNode, MapDialogueException> unreachable = [];
    private readonly HomeSide<T> home;
    private readonly FrontEnds frontEnds;
    private readonly ModifySubscriberData<T> modify;
    private readonly StoreGuard guard;
    private ITimer? sweeps;

    public SharedDeliveries(HomeSide<T> home, FrontEnds frontEnds, ModifySubscriberData<T> modify)
    {
        (this.home, this.frontEnds, this.modify) = (home, frontEnds, modify);
        guard = new StoreGuard(home.Context);
        frontEnds.On(Notice.Debt, debt => home.Deliveries.Add(debt.Imsi(), HomeRecordFormat.ReadNode(debt)));
        frontEnds.NoticesMissed += () => sweeps?.Change(TimeSpan.Zero, sweepPeriod);
    }

    private EventLoop Loop => home.Context.Loop;

    /// <summary>Looks in the store now and then for the debts of which no notice came.</summary>
    public void Start() => sweeps = Loop.Every(sweepPeriod, guard.OneAtATime("The search for debts", SweepAsync));

    public void Stop()
    {
        sweeps?.Dispose();
        sweeps = null;
    }

    public void Announce(Imsi imsi, ServingNode node) => frontEnds.Tell(Notice.Debt, debt =>
    {
        debt.Imsi(imsi);
        HomeRecordFormat.WriteNode(debt, node);
    });

    /// <returns>How long to wait, if it is not this front end's turn.</returns>
    public async Task<TimeSpan?> AttemptAsync(Delivery delivery)
    {
        // An attempt costs two writes, which the many debts to a node that is down must not all repeat.
        if (unreachable.TryGetValue(delivery.Node, out var recent))
        {
            throw new MapDialogueException(recent.Reason, recent.Message);
        }

        var (asked, pause) = (Loop.Elapsed, default(TimeSpan?));
        var (_, record) = await home.Store.UpdateAsync(delivery.Imsi, stored =>
            (pause = PauseFor(stored, delivery)) is null && stored is not null ? Take(stored, delivery.Node) : stored);
        if (pause is null && OwnClaim(record, delivery.Node) is { } claim)
        {
            await PayAsync(delivery, record!, claim, asked);
        }

        return pause;
    }

    private TimeSpan? PauseFor(T? record, Delivery delivery)
    {
        if (record?.ClaimOn(delivery.Node) is { } claim && claim.Holder != frontEnds.Id)
        {
            if (delivery.Seen?.Beat != claim.Beat)
            {
                delivery.Seen = (claim.Beat, Loop.Elapsed);
            }

            if (Loop.Elapsed - delivery.Seen.Value.Since < expiry)
            {
                return shortPause;
            }
        }

        return record?.DebtTo(delivery.Node)?.Node switch
        {
            null => null,

            // A GSUP client that connects here ends this pause.
            var node when home.Channels.To(node)?.MayReach(node) != true => DeliveryQueue.LongestPause,
            var node when frontEnds.IsAnothers(node) && Loop.Elapsed - delivery.Since < headStart => shortPause,
            _ => null,
        };
    }

    /// <summary>Claims the debt. If there is none, it clears what a dead front end has left.</summary>
    private T? Take(T record, ServingNode node) => record.DebtTo(node) is { } debt
        ? record.With(new Claim(debt.Node, frontEnds.Id, home.Context.Random.NextInt64(), debt.Unconfirmed))
        : DataRevision.Tidy(record.WithoutClaimOn(node));

    private Claim? OwnClaim(T? record, ServingNode node) =>
        record?.ClaimOn(node) is { } claim && claim.Holder == frontEnds.Id ? claim : null;

    /// <param name="renewed">A time before the claim was stored.</param>
    private async Task PayAsync(Delivery delivery, T record, Claim claim, TimeSpan renewed)
    {
        T? released;
        try
        {
            using var renewals = Loop.Every(renewalPeriod, () => guard.Spawn("A claim's renewal", RenewAsync));
            await modify.PayAsync(delivery, record, RequireClaim);
        }
        catch (MapDialogueException failure)
            when (failure.Reason == DialogueFailure.Unreachable && unreachable.TryAdd(delivery.Node, failure))
        {
            Loop.After(shortPause, () => unreachable.Remove(delivery.Node));
            throw;
        }
        finally
        {
            released = (await home.Store.UpdateAsync(delivery.Imsi, stored => Release(stored, claim))).After;
        }

        home.Deliver(released);

        async Task RenewAsync()
        {
            var asked = Loop.Elapsed;
            var (_, after) = await home.Store.UpdateAsync(delivery.Imsi, stored =>
                OwnClaim(stored, claim.Node) is { } own ? stored!.With(own with { Beat = own.Beat + 1 }) : stored);
            renewed = OwnClaim(after, claim.Node) is null ? renewed : asked;
        }

        void RequireClaim()
        {
            if (Loop.Elapsed - renewed > validity)
            {
                throw new StoreException("this front end could not renew its claim on the change");
            }
        }
    }

    /// <summary>
    /// A holder that stood still and was overtaken may have sent old data after newer. So those parts are owed again,
    /// and the new serial keeps the other's attempt from settling them.
    /// </summary>
    private T? Release(T? record, Claim claim)
    {
        if (OwnClaim(record, claim.Node) is not null)
        {
            return DataRevision.Tidy(record!.WithoutClaimOn(claim.Node));
        }

        return record?.RegistrationIn(claim.Node.Domain) is { } now && now.Node.IsSameNodeAs(claim.Node)
            ? record.With(claim.Node.Domain, now with
            {
                Unconfirmed = now.Unconfirmed.Union(claim.Parts),
                Serial = unchecked((ushort)(now.Serial + 1)),
            })
            : record;
    }

    private Task SweepAsync() => sweeps is null ? Task.CompletedTask : home.TakeUpDebtsAsync();
}
