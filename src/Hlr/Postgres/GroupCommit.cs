using Npgsql;
using SuperChargerMap.Hlr.Subscribers;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Mobility.Home;
using SuperChargerMap.Mobility.Storage;

namespace SuperChargerMap.Hlr.Postgres;

internal sealed record Change(Imsi Imsi, Func<Subscriber?, Subscriber?> Apply);

/// <summary>
/// Stores a batch of changes: reads the rows, applies the changes in their order, and writes each row if it is still
/// as it was read. Where another front end came between, the changes stay unanswered, for the next batch.
/// </summary>
internal sealed class GroupCommit(SubscriberTable table)
{
    public async Task RunAsync(List<Request<Change, Revision<Subscriber>>> changes)
    {
        var rows = await table.ReadAsync(changes.Select(change => change.Question.Imsi));
        var trials = changes.GroupBy(change => change.Question.Imsi)
            .Select(group => Try(group, rows.GetValueOrDefault($"{group.Key}"))).ToList();
        try
        {
            await CommitAsync(trials);
        }
        catch (PostgresException conflict) when (conflict.SqlState == PostgresErrorCodes.UniqueViolation)
        {
            await BlameAsync(changes, trials);
        }
        catch (PostgresException)
        {
            // The loser of a deadlock tries again with the next batch.
        }
    }

    private Trial Try(IGrouping<Imsi, Request<Change, Revision<Subscriber>>> changes, StoredRow? stored)
    {
        Row row;
        try
        {
            row = table.Decode(stored);
        }
        catch (StoreException damaged)
        {
            return new Trial(null, [.. changes.Select(change => (Action)(() => change.SetException(damaged)))]);
        }

        var (current, answers) = (row.Subscriber, new List<Action>());
        foreach (var change in changes)
        {
            try
            {
                var revision = new Revision<Subscriber>(current, change.Question.Apply(current));
                current = revision.After;
                answers.Add(() => change.SetResult(revision));
            }
            catch (Exception refusal)
            {
                answers.Add(() => change.SetException(refusal));
            }
        }

        return new Trial(ReferenceEquals(current, row.Subscriber) ? null : new(changes.Key, row, current), answers);
    }

    private async Task CommitAsync(List<Trial> trials)
    {
        List<Replacement> writes = [.. trials.Select(trial => trial.Write).OfType<Replacement>()];
        var done = writes.Count == 0 ? [] : await table.ReplaceAsync(writes);
        foreach (var trial in trials.Where(trial => trial.Write is null || done.Contains($"{trial.Write.Imsi}")))
        {
            trial.Answers.ForEach(answer => answer());
        }
    }

    /// <summary>
    /// Finds the change that wants a taken MSISDN by halving. The halves keep their order, so one change may take the
    /// number that an earlier one gave up.
    /// </summary>
    private async Task BlameAsync(List<Request<Change, Revision<Subscriber>>> changes, List<Trial> trials)
    {
        if (changes.Count > 1)
        {
            await RunAsync(changes[..(changes.Count / 2)]);
            await RunAsync(changes[(changes.Count / 2)..]);
            return;
        }

        var msisdn = trials[0].Write!.Wanted!.Msisdn!.Value;
        if ((await table.ReadAsync([msisdn])).Values.SingleOrDefault() is { } owner
            && Imsi.Parse(owner.Imsi) is var imsi && imsi != changes[0].Question.Imsi)
        {
            changes[0].SetException(new MsisdnTakenException(msisdn, imsi));
        }
    }

    /// <summary>What the changes to one row would write, and how their callers are answered after that.</summary>
    private sealed record Trial(Replacement? Write, List<Action> Answers);
}
