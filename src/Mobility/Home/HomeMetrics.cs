using System.Diagnostics.Metrics;

namespace SuperChargerMap.Mobility.Home;

/// <summary>What Super-Charger saved, and what it did not.</summary>
internal sealed class HomeMetrics(Meter meter)
{
    public Counter<long> DownloadsSent { get; } =
        meter.CreateCounter<long>("scmap.downloads.sent", description: "Location updates with a download");

    public Counter<long> DownloadsSkipped { get; } =
        meter.CreateCounter<long>("scmap.downloads.skipped", description: "Location updates on retained data");

    public Counter<long> CancelsSent { get; } =
        meter.CreateCounter<long>("scmap.cancels.sent", description: "Moves that cancelled the previous node");

    public Counter<long> CancelsSkipped { get; } =
        meter.CreateCounter<long>("scmap.cancels.skipped", description: "Moves that left the previous node alone");

    public Counter<long> ChangesDelivered { get; } =
        meter.CreateCounter<long>("scmap.changes.delivered", description: "Stand-alone updates acknowledged");
}
