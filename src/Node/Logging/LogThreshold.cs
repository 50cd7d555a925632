using Microsoft.Extensions.Logging;

namespace SuperChargerMap.Node;

/// <summary>The values of <c>log_level</c>: the least serious events that are logged.</summary>
public enum LogThreshold
{
    Debug = LogLevel.Debug,
    Info = LogLevel.Information,
    Warning = LogLevel.Warning,
    Error = LogLevel.Error,
}
