namespace SuperChargerMap.Node;

/// <summary>Ends the start of a node with this one message, which names the cause and the mend.</summary>
public sealed class StartupException(string message, Exception? cause = null) : Exception(message, cause);
