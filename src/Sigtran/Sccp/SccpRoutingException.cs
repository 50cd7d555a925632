namespace SuperChargerMap.Sigtran.Sccp;

/// <summary>A message could not leave this node. The text names the title, route and links that were tried.</summary>
public sealed class SccpRoutingException(ReturnCause cause, string message) : Exception(message)
{
    public ReturnCause Cause { get; } = cause;
}
