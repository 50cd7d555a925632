using System.Net;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Sigtran.M3ua;

/// <summary>What a link logs, apart from bad input.</summary>
internal static partial class LinkLog
{
    [LoggerMessage(LogLevel.Information, "Link {Link} listens on {Address} over {Transport}")]
    public static partial void Listening(this ILogger logger, string link, TransportAddress address, string transport);

    [LoggerMessage(LogLevel.Information, "Link {Link} connects to {Address} over {Transport}")]
    public static partial void Connecting(this ILogger logger, string link, TransportAddress address, string transport);

    [LoggerMessage(LogLevel.Warning, "Link {Link} is down and keeps trying: {Reason}")]
    public static partial void CannotConnect(this ILogger logger, string link, string reason);

    [LoggerMessage(LogLevel.Information, "Link {Link} is active with {Remote}")]
    public static partial void Activated(this ILogger logger, string link, IPEndPoint remote);

    [LoggerMessage("Link {Link} is no longer active with {Remote}: {Reason}")]
    public static partial void Deactivated(
        this ILogger logger, LogLevel level, string link, IPEndPoint remote, string reason);

    [LoggerMessage(LogLevel.Warning, "Link {Link} repeats {Request}: check that the peer has an ASP for this node")]
    public static partial void Unanswered(this ILogger logger, string link, M3uaType request);

    [LoggerMessage(LogLevel.Information, "Link {Link}: {Report} for point code {PointCode}")]
    public static partial void DestinationChanged(this ILogger logger, string link, M3uaType report, int pointCode);
}
