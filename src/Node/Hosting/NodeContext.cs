using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Map;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Node;

/// <summary>All that a role gets from outside, so that it runs alike in a daemon and in a simulation.</summary>
public sealed record NodeContext(NodeNumber Number, EventLoop Loop, MapStack Map, Random Random, ILoggerFactory Logs)
{
    /// <summary>For the role's instruments. Those that observe are called on an HTTP thread, not on the loop.</summary>
    public Meter Meter { get; init; } = new("SuperChargerMap.Node");

    /// <summary>The node's capture file, for a role that has traffic besides M3UA.</summary>
    public PcapWriter? Capture { get; init; }
}
