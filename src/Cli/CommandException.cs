namespace SuperChargerMap.Cli;

/// <summary>Ends a command with exit code 1 and one line, which names the thing, the cause and the mend.</summary>
internal sealed class CommandException(string message, Exception? cause = null) : Exception(message, cause);
