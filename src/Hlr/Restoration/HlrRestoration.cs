using Microsoft.Extensions.Logging;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.Mobility.Authentication;
using SuperChargerMap.Mobility.Home;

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

    private readonly ILogger log = home.Context.Logs.CreateLogger("Restoration");
    private readonly NodeResets resets = new(home.Context);

    /// <summary>
    /// Repairs what came from a backup, and starts the resets that are owed. It does nothing otherwise.
    /// </summary>
    public async Task StartAsync()
    {
        var now = home.Context.Loop.Time.GetUtcNow();
        var restored =
            await ChangeEachAsync(subscriber => subscriber.BackupTime > 0, subscriber => Restore(subscriber, now));
        if (restored > 0)
        {
            LogRestored(log, restored);
        }

        foreach (var node in await NodesAsync(store.ScanPendingAsync(), registration => registration.ResetOwed))
        {
            guard.Spawn("A reset", () => PayResetAsync(node));
        }
    }

    public void Stop() => resets.Stop();

    /// <summary>Starts a reset of the nodes named, or else of every MAP node that serves a subscriber.</summary>
    public async Task<IReadOnlyList<ServingNode>> ResetAsync(params IReadOnlyList<ServingNode> named)
    {
        var nodes = named.Count > 0
            ? named
            : await NodesAsync(store.ScanAllAsync(), registration => registration.Node.Number is not null);
        foreach (var node in nodes)
        {
            home.Context.Loop.Spawn(() => resets.SendAsync(node, AttemptsOnDemand));
        }

        return nodes;
    }

    private static Subscriber Restore(Subscriber subscriber, DateTimeOffset now)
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

    /// <summary>Whatever the backup says of a node's record may have changed since. GSUP has no reset.</summary>
    private static Registration? Doubt(Registration? registration) => registration is null ? null : registration with
    {
        Purged = false,
        RecordLost = false,
        AgeWithheld = true,
        ResetOwed = registration.Node.Number is not null,
    };

    private static async Task<IReadOnlyList<ServingNode>> NodesAsync(
        IAsyncEnumerable<IReadOnlyList<Subscriber>> scan, Func<Registration, bool> test)
    {
        var nodes = await scan
            .SelectMany(subscribers => subscribers.Where(subscriber => !subscriber.Deleted)
                .SelectMany(subscriber => HomeRecords.Domains.Select(subscriber.RegistrationIn))
                .OfType<Registration>().Where(test).Select(registration => registration.Node).Distinct())
            .DistinctBy(node => (node.Domain, node.Number))
            .ToListAsync();
        return [.. nodes.OrderBy(node => node.Domain)];
    }

    private async Task PayResetAsync(ServingNode node)
    {
        await resets.SendAsync(node, int.MaxValue);
        if (!resets.IsStopped)
        {
            await ChangeEachAsync(
                each => each.RegistrationIn(node.Domain) is { ResetOwed: true } owed && owed.Node.IsSameNodeAs(node),
                each => each.With(node.Domain, each.RegistrationIn(node.Domain)! with { ResetOwed = false }));
        }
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
