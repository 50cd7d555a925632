namespace SuperChargerMap.Gsup;

/// <summary>A request that got no answer: the time ran out, the connection closed, or too many were waiting.</summary>
public sealed class GsupException(string message) : Exception(message);
