using System.Diagnostics.Metrics;
using SuperChargerMap.Node;

namespace SuperChargerMap.Mobility.Home;

/// <summary>What Super-Charger saved, and what it did not.</summary>
public sealed class HomeMetrics(Meter meter)
{
    public Counter<long> DownloadsSent { get; } =
        meter.StartCounter("scmap.downloads.sent", "Location updates with a download");

    public Counter<long> DownloadsSkipped { get; } =
        meter.StartCounter("scmap.downloads.skipped", "Location updates on retained data");

    public Counter<long> CancelsSent { get; } =
        meter.StartCounter("scmap.cancels.sent", "Moves that cancelled the previous node");

    public Counter<long> CancelsSkipped { get; } =
        meter.StartCounter("scmap.cancels.skipped", "Moves that left the previous node alone");

    public Counter<long> ChangesDelivered { get; } =
        meter.StartCounter("scmap.changes.delivered", "Stand-alone updates acknowledged");
}
