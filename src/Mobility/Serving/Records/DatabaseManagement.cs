using System.Diagnostics.Metrics;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Why a node has no registration for a subscriber (TS 23.116 clause 5.2.4.1).</summary>
public enum Absence
{
    /// <summary>Nothing says that the mobile is not here, so a VLR restores the record.</summary>
    LostInRestart,

    /// <summary>Database management removed or purged the record, and the HLR was not told.</summary>
    Evicted,

    /// <summary>The data is retained, but the mobile has moved on or its last update failed.</summary>
    Left,
}

/// <summary>Keeps the store within its capacity (TS 23.116 clause 5.5).</summary>
public sealed class DatabaseManagement
{
    private const int FewestEvictionsRemembered = 65_536;

    private readonly ServingSide side;
    private readonly Counter<long> evictions;
    private int countAfterAudit;
    private int evictedSinceAudit;

    internal DatabaseManagement(ServingSide side)
    {
        this.side = side;
        Evicted = new EvictionMemory(Math.Max(side.Options.Capacity / 2, FewestEvictionsRemembered));
        evictions = side.Context.Meter.StartCounter("scmap.evictions", "Records deleted for room");
        side.Context.Meter.CreateObservableGauge("scmap.visitors", Occupancy, description: "Records by state");
    }

    internal EvictionMemory Evicted { get; }

    private bool IsFull => side.Visitors.Count >= side.Options.Capacity;

    /// <summary>Check_Reason_In_Serving_Network_Entity, for an IMSI that is not registered here.</summary>
    public Absence CheckReasonInServingNetworkEntity(Imsi imsi) => side.Visitors.Find(imsi) switch
    {
        _ when Evicted.Contains(imsi) => Absence.Evicted,
        null or { Reloaded: true } => Absence.LostInRestart,
        _ => Absence.Left,
    };

    /// <summary>Deletes a record with its data.</summary>
    public void Evict(Visitor visitor)
    {
        evictions.Add(1);
        PurgeMsInServingNetworkEntity(visitor);
        side.Delete(visitor, EndReason.Evicted);
    }

    /// <summary>Ends the registration of an inactive mobile. With Super-Charger its data is retained.</summary>
    public void Purge(Visitor visitor)
    {
        PurgeMsInServingNetworkEntity(visitor);
        side.Release(visitor, EndReason.Evicted);
    }

    internal bool HasRoomFor(Imsi imsi) => !IsFull || side.Visitors.Find(imsi) is not null || OldestIdle() is not null;

    /// <summary>Adds a record, deleting the oldest if the store is full (clause 5.5.3).</summary>
    internal Visitor Admit(Imsi imsi, DataCopy copy)
    {
        if (IsFull && OldestIdle() is { } oldest)
        {
            evictedSinceAudit++;
            Evict(oldest);
        }

        return side.Visitors.Add(imsi, copy);
    }

    internal ITimer StartAudits()
    {
        countAfterAudit = side.Visitors.Count;
        return side.Context.Loop.Every(side.Options.AuditPeriod, PeriodicAudit);
    }

    /// <summary>Clause 5.5.2: makes as much room as the store has grown by since the last audit.</summary>
    private void PeriodicAudit()
    {
        var growth = side.Visitors.Count - countAfterAudit + evictedSinceAudit;
        evictedSinceAudit = 0;
        countAfterAudit = side.Visitors.Count;
        DeleteRetained(side.Visitors.Count + growth - side.Options.Capacity);
    }

    private void DeleteRetained(int count)
    {
        for (var done = 0; done < count && side.Visitors.Oldest(VisitorQueue.Retained) is { } oldest; done++)
        {
            if (done == Supervision.RecordsPerTurn)
            {
                side.Context.Loop.Post(() => DeleteRetained(count - Supervision.RecordsPerTurn));
                return;
            }

            countAfterAudit--;
            Evict(oldest);
        }
    }

    private Visitor? OldestIdle()
    {
        for (var queue = VisitorQueue.Retained; queue <= VisitorQueue.OfFrontEnd; queue++)
        {
            if (side.Visitors.Oldest(queue) is { } oldest)
            {
                return oldest;
            }
        }

        return null;
    }

    /// <summary>
    /// Purge_MS_In_Serving_Network_Entity (clause 5.2.4): only without Super-Charger is the HLR told.
    /// </summary>
    private void PurgeMsInServingNetworkEntity(Visitor visitor)
    {
        if (side.Options.SuperCharger)
        {
            Evicted.Add(visitor.Imsi);
        }

        if (!visitor.SuperCharged)
        {
            side.Reports.ToHlr(Operations.PurgeMs, visitor.Imsi, side.Domain.PurgeOf(visitor.Imsi));
        }
    }

    private IEnumerable<Measurement<int>> Occupancy() => Enum.GetValues<VisitorState>().Select(state =>
        new Measurement<int>(
            side.Visitors.CountIn(state), KeyValuePair.Create("state", (object?)$"{state}".ToLowerInvariant())));
}
