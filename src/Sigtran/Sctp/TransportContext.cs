using System.Runtime.ExceptionServices;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>What the listeners and associations of one transport share.</summary>
internal sealed record TransportContext(TransportOptions Options, EventLoop Loop, ILogger Log)
{
    /// <summary>Hands a fault of the layer above to the loop to report, so that it does not stop the reading.</summary>
    public void Report(Exception fault) => Loop.Post(ExceptionDispatchInfo.Capture(fault).Throw);
}
