using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;

namespace SuperChargerMap.Mobility.Serving;

/// <summary>Keeps the store within its capacity (TS 23.116 clause 5.5).</summary>
public sealed partial class DatabaseManagement
{
    private readonly ServingSide side;
    private readonly Counter<long> evictions;
    private readonly ILogger log;

    internal DatabaseManagement(ServingSide side)
    {
        this.side = side;
        log = side.Context.Logs.CreateLogger<DatabaseManagement>();
        evictions = side.Context.Meter.CreateCounter<long>("scmap.evictions", description: "Records deleted for room");
        side.Context.Meter.CreateObservableGauge("scmap.visitors", Occupancy, description: "Records by state");
    }

    /// <summary>Adds a record, deleting the oldest if the store is full (clause 5.5.3).</summary>
    internal Visitor Admit(Imsi imsi, DataCopy copy)
    {
        var visitors = side.Visitors;
        if (visitors.Count >= side.Options.Capacity
            && (visitors.Oldest(VisitorState.Retained)
                ?? visitors.Oldest(VisitorState.Detached)
                ?? visitors.Oldest(VisitorState.Attached)) is { } oldest)
        {
            Evict(oldest);
        }

        return visitors.Add(imsi, copy);
    }

    private void Evict(Visitor visitor)
    {
        side.Visitors.Remove(visitor);
        evictions.Add(1);
        if (!visitor.SuperCharged)
        {
            side.Context.Loop.Spawn(() => PurgeMsInServingNetworkEntityAsync(visitor));
        }
    }

    /// <summary>Purge_MS_In_Serving_Network_Entity (clause 5.2.4): only without Super-Charger is the HLR told.</summary>
    private async Task PurgeMsInServingNetworkEntityAsync(Visitor visitor)
    {
        if (HomeNetwork.HlrOf(visitor.Imsi, side.Options.HomeNetworks) is not { } hlr)
        {
            return;
        }

        try
        {
            await side.Context.Map.CallAsync(Operations.PurgeMs, hlr, side.Domain.PurgeOf(visitor.Imsi));
        }
        catch (MapException failure)
        {
            LogPurgeFailed(log, visitor.Imsi, failure.Message);
        }
    }

    private IEnumerable<Measurement<int>> Occupancy() => Enum.GetValues<VisitorState>().Select(state =>
        new Measurement<int>(side.Visitors.In(state).Count, KeyValuePair.Create("state", (object?)$"{state}".ToLowerInvariant())));

    [LoggerMessage(LogLevel.Warning, "Could not tell the HLR that {Imsi} was purged: {Reason}")]
    private static partial void LogPurgeFailed(ILogger log, Imsi imsi, string reason);
}
