using Microsoft.Extensions.Logging;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;
using SuperChargerMap.Mobility.Subscriptions;

namespace SuperChargerMap.Hlr.Restoration;

/// <summary>The restart of an HLR on a backup (TS 23.007 clause 5, TS 29.002 clause 19.3.2).</summary>
internal sealed partial class HlrRestoration(HomeSide<Subscriber> home, ISubscriberStore store, StoreGuard guard)
{
    /// <summary>
    /// SEQ advances by this, and by one for each <see cref="TimePerVector"/> since the backup. The part that grows with
    /// time also passes the numbers that were used after an earlier restore of the same backup.
    /// </summary>
    private const int LeastAdvance = 1 << 16;
    private const int AttemptsOnDemand = 5;

    private static readonly TimeSpan TimePerVector = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(5);

    private readonly ILogger log = home.Context.Logs.CreateLogger("Restoration");
    private readonly NodeResets resets = new(home.Context);

    /// <summary>The nodes whose reset the store shows as owed, and those of them that have had it.</summary>
    private readonly HashSet<(Domain, NodeNumber?)> owed = [];
    private readonly HashSet<(Domain, NodeNumber?)> sent = [];

    /// <summary>Makes a subscriber from a backup safe to serve.</summary>
    public static Subscriber Restore(Subscriber subscriber, DateTimeOffset now)
    {
        var elapsed = now - DateTimeOffset.FromUnixTimeSeconds(subscriber.BackupTime);
        var advance = LeastAdvance + Math.Max(0, (long)(elapsed / TimePerVector));
        var indBits = subscriber.Keys?.IndBits ?? SimKeys.DefaultIndBits;
        return subscriber with
        {
            BackupTime = 0,
            Sqn = (long)Int128.Min(subscriber.Sqn + ((Int128)advance << indBits), Sqn.Max),
            Cs = Doubt(subscriber.Cs),
            Ps = Doubt(subscriber.Ps),
        };
    }

    /// <summary>Repairs what came from a backup. It does nothing otherwise.</summary>
    public async Task StartAsync()
    {
        var now = home.Context.Loop.Time.GetUtcNow();
        var restored =
            await ChangeEachAsync(subscriber => subscriber.BackupTime > 0, subscriber => Restore(subscriber, now));
        if (restored > 0)
        {
            LogRestored(log, restored);
        }
    }

    /// <summary>Starts the resets that a subscriber's nodes are owed, unless they are under way.</summary>
    public void StartResets(Subscriber subscriber)
    {
        foreach (var domain in HomeRecords.Domains.Where(_ => !subscriber.Deleted))
        {
            if (subscriber.RegistrationIn(domain) is { ResetOwed: true, Node: var node } && owed.Add(KeyOf(node)))
            {
                home.Context.Loop.Spawn(() => PayResetAsync(node));
            }
        }
    }

    public void Stop() => resets.Stop();

    /// <summary>Starts a reset of the nodes named, or else of every MAP node that serves a subscriber.</summary>
    public async Task<IReadOnlyList<ServingNode>> ResetAsync(params IReadOnlyList<ServingNode> named)
    {
        var nodes = named.Count > 0 ? named : await MapNodesAsync();
        foreach (var node in nodes)
        {
            home.Context.Loop.Spawn(() => resets.SendAsync(node, AttemptsOnDemand));
        }

        return nodes;
    }

    /// <summary>Whatever the backup says of a node's record may have changed since. GSUP has no reset.</summary>
    private static Registration? Doubt(Registration? registration) => registration is null ? null : registration with
    {
        Purged = false,
        RecordLost = false,
        AgeWithheld = true,
        ResetOwed = registration.Node.Number is not null,
    };

    private static (Domain, NodeNumber?) KeyOf(ServingNode node) => (node.Domain, node.Number);

    private async Task<IReadOnlyList<ServingNode>> MapNodesAsync()
    {
        var nodes = await store.ScanAllAsync()
            .SelectMany(subscribers => subscribers.Where(subscriber => !subscriber.Deleted)
                .SelectMany(subscriber => HomeRecords.Domains.Select(domain => subscriber.RegistrationIn(domain)?.Node))
                .OfType<ServingNode>().Where(node => node.Number is not null).Distinct())
            .DistinctBy(KeyOf)
            .ToListAsync();
        return [.. nodes.OrderBy(node => node.Domain)];
    }

    private async Task PayResetAsync(ServingNode node)
    {
        await resets.SendAsync(node, int.MaxValue);
        sent.Add(KeyOf(node));

        // One pass over the store serves all the nodes that were reset before it began.
        for (var isFirst = sent.Count == 1; isFirst && sent.Count > 0 && !resets.IsStopped;)
        {
            try
            {
                await SettleAsync([.. sent]);
            }
            catch (StoreException failure)
            {
                guard.Report("A reset", failure);
                await home.Context.Loop.Delay(RetryPause);
            }
        }
    }

    private async Task SettleAsync(HashSet<(Domain, NodeNumber?)> nodes)
    {
        await ChangeEachAsync(
            each => IsPaid(each.Cs) || IsPaid(each.Ps),
            each => each with { Cs = Settle(each.Cs), Ps = Settle(each.Ps) });
        sent.ExceptWith(nodes);
        owed.ExceptWith(nodes);

        bool IsPaid(Registration? it) => it is { ResetOwed: true } && nodes.Contains(KeyOf(it.Node));

        Registration? Settle(Registration? it) => IsPaid(it) ? it! with { ResetOwed = false } : it;
    }

    private async Task<int> ChangeEachAsync(Func<Subscriber, bool> test, Func<Subscriber, Subscriber> change)
    {
        var count = 0;
        await foreach (var pending in store.ScanPendingAsync())
        {
            var chosen = pending.Where(subscriber => !subscriber.Deleted && test(subscriber)).ToList();
            count += chosen.Count;
            await Task.WhenAll(chosen.Select(subscriber => home
                .ChangeAsync(subscriber.Imsi, stored => stored is not null && test(stored) ? change(stored) : stored)
                .AsTask()));
        }

        return count;
    }

    [LoggerMessage(LogLevel.Warning, "Restored {Count} subscribers from a backup; their serving nodes will be reset")]
    private static partial void LogRestored(ILogger log, int count);
}
