using System.CommandLine;

namespace SuperChargerMap.Cli.Subscribers;

/// <summary>The options that say which HLR a command talks to.</summary>
internal static class AdminOptions
{
    /// <summary>It also sets a node's <c>admin_token</c>. Unlike an option, ps does not show it.</summary>
    public const string TokenVariable = "SCMAP_ADMIN_TOKEN";

    public static Option<string> Token(string role) => new("--token")
    {
        Description = $"The {role}'s admin_token, if it has one. The default is ${TokenVariable}.",
    };

    public static string? TokenOf(this ParseResult parsed, Option<string> token) =>
        parsed.GetValue(token) ?? Environment.GetEnvironmentVariable(TokenVariable);

    /// <summary>Adds the options to a command, and runs its action with a client for them.</summary>
    public static Command WithHlr(this Command command, Func<ParseResult, AdminClient, CancellationToken, Task> action)
    {
        var admin = new Option<string>("--admin")
        {
            Description = "The HLR's admin address, such as http://127.0.0.1:8080.",
            HelpName = "URL",
            Required = true,
        };
        var token = Token("HLR");
        command.Add(admin);
        command.Add(token);
        command.SetAction(async (parsed, cancel) =>
        {
            using var hlr = new AdminClient(parsed.GetRequiredValue(admin), parsed.TokenOf(token));
            await action(parsed, hlr, cancel);
        });
        return command;
    }
}
