using System.CommandLine;
using SuperChargerMap.Cli.Subscribers;
using SuperChargerMap.Conformance;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Conform;

/// <summary><c>scmap conform</c>, with one subcommand for each kind of target.</summary>
internal static class ConformCommand
{
    /// <summary>For a run that could not be made, since 1 stands for a failed case.</summary>
    private const int NotMade = 2;

    public static Command Create()
    {
        var command = new Command("conform", "Tests a running node against TS 23.116, TS 23.119 and TS 23.078 9.4.");
        foreach (var suite in Suite.All)
        {
            command.Add(Create(suite));
        }

        return command;
    }

    private static Command Create(Suite suite)
    {
        var config = Text("--config", "FILE", "The tester's number, links and routes, as in a node's file.");
        var target = Text("--target", "NUMBER", "The number of the node to test.");
        var admin = Text("--admin", "URL", "Its admin address, if it is ours. Otherwise give commands in FILE.");
        var token = Text(
            "--token", "TOKEN", $"Its admin_token, if it has one. The default is ${AdminOptions.TokenVariable}.");
        var folder = Text("--out", "DIR", "Where junit.xml and a capture of each case go.");
        var cases = new Option<string[]>("--case")
        {
            Description = "Runs only this case, or those of this clause. It may be repeated.",
            HelpName = "NAME",
        };
        config.Aliases.Add("-c");
        config.Required = target.Required = true;
        folder.DefaultValueFactory = _ => Path.Combine("out", $"conform-{suite.Name}");

        var kind = suite.Name.ToUpperInvariant();
        var command = new Command(suite.Name, $"Tests a running {kind}.")
        {
            config, target, admin, token, folder, cases,
        };
        command.SetAction(async (parsed, cancel) =>
        {
            var console = parsed.InvocationConfiguration;
            try
            {
                var secret = parsed.GetValue(token) ?? Environment.GetEnvironmentVariable(AdminOptions.TokenVariable);
                using var client = parsed.GetValue(admin) is { } url ? new AdminClient(url, secret, kind) : null;
                var run = new ConformRun(
                    Pick(suite, parsed.GetValue(cases) ?? []),
                    parsed.GetRequiredValue(config),
                    NumberOf(parsed.GetRequiredValue(target)),
                    client is null ? null : new AdminOperator(client));
                return await run.RunAsync(parsed.GetRequiredValue(folder), console.Output, cancel);
            }
            catch (Exception fault)
                when (fault is CommandException or StartupException or IOException or UnauthorizedAccessException)
            {
                await console.Error.WriteLineAsync($"scmap: {fault.Message.ReplaceLineEndings(" ")}");
                return NotMade;
            }
        });
        return command;
    }

    private static Option<string> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    private static NodeNumber NumberOf(string text) => NodeNumber.TryParse(text, out var number)
        ? number
        : throw new CommandException($"--target {text} is not a node's number; give its digits, such as 9990001");

    private static Suite Pick(Suite suite, string[] words) =>
        words.FirstOrDefault(word => !suite.Cases.Any(each => each.IsNamedBy(word))) is { } unknown
            ? throw new CommandException($"--case {unknown} names no case; give a case's name, or one of the clauses "
                + string.Join(", ", suite.Cases.Select(each => each.Clause).Distinct()))
            : suite.Only(words);
}
