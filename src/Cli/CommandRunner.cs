using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli;

/// <summary>Runs a command line, and turns what the user can mend into one line and an exit code.</summary>
/// <remarks>
/// SIGINT and SIGTERM end a synchronous action at once. An asynchronous one has its token cancelled, and
/// <see cref="TimeToCleanUp"/> to return.
/// </remarks>
internal static class CommandRunner
{
    private const int Failed = 1;
    private const int BadUsage = 2;
    private const int Interrupted = 130;

    private static readonly TimeSpan TimeToCleanUp = TimeSpan.FromSeconds(30);

    public static async Task<int> RunAsync(RootCommand root, string[] arguments, TextWriter error)
    {
        var parsed = root.Parse(
            arguments is [] ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is ParseErrorAction)
        {
            return Report(Complaint(parsed), BadUsage);
        }

        try
        {
            return await parsed.InvokeAsync(new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeToCleanUp,
            });
        }
        catch (OperationCanceledException cancelled) when (cancelled.InnerException is not TimeoutException)
        {
            return Report("interrupted", Interrupted);
        }
        catch (Exception fault) when (IsForTheUser(fault))
        {
            return Report(fault.Message, Failed);
        }
        catch (Exception fault)
        {
            await error.WriteLineAsync($"scmap: internal error, please report it: {fault}");
            return Failed;
        }

        int Report(string message, int exitCode)
        {
            error.WriteLine($"scmap: {message.ReplaceLineEndings(" ")}");
            return exitCode;
        }
    }

    private static bool IsForTheUser(Exception fault) =>
        fault is CommandException or StartupException or FormatException or InvalidDataException or IOException
            or UnauthorizedAccessException or HttpRequestException or TimeoutException or OperationCanceledException;

    private static string Complaint(ParseResult parsed)
    {
        // A mistyped word also makes a required one go missing, and it is the better clue.
        var cause = parsed.UnmatchedTokens is [var word, ..]
            ? $"Unknown command or option \"{word}\"."
            : parsed.Errors[0].Message;
        return $"{cause} See \"{PathOf(parsed.CommandResult)} --help\".";
    }

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : "scmap";
}
