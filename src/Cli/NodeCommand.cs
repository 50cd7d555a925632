using System.CommandLine;

namespace SuperChargerMap.Cli;

/// <summary>The command that runs one kind of node in the foreground.</summary>
internal static class NodeCommand
{
    /// <param name="run">Runs the node from a configuration file until it is stopped, and gives its exit code.</param>
    public static Command Create(string role, string description, Func<string, Task<int>> run)
    {
        var config = new Option<string>("--config", "-c")
        {
            Description = "The node's YAML configuration file.",
            HelpName = "FILE",
            Required = true,
        };
        var command = new Command(role, description) { config };

        // The node handles signals itself. For an asynchronous action System.CommandLine would add a handler that
        // blocks, and the node's would run only after it.
        command.SetAction(parsed => run(parsed.GetRequiredValue(config)).GetAwaiter().GetResult());
        return command;
    }
}
