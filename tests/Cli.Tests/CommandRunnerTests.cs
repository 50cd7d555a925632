using System.CommandLine;

namespace SuperChargerMap.Cli.Tests;

public sealed class CommandRunnerTests
{
    [TestCase("hlr --config good.yaml", 0, "")]
    [TestCase("hlr --config bad.yaml", 1, "scmap: bad.yaml is bad; mend it\n")]
    [TestCase("hlr", 2, "scmap: Option '--config' is required. See \"scmap hlr --help\".\n")]
    [TestCase("hlr --confg a", 2, "scmap: Unknown command or option \"--confg\". See \"scmap hlr --help\".\n")]
    [TestCase("hrl", 2, "scmap: Unknown command or option \"hrl\". See \"scmap --help\".\n")]
    public async Task A_users_mistake_is_one_line_and_an_exit_code(string line, int exitCode, string message)
    {
        var hlr = NodeCommand.Create("hlr", "Runs an HLR.", file =>
            file == "good.yaml" ? Task.FromResult(0) : throw new CommandException($"{file} is bad;\nmend it"));
        using var error = new StringWriter();

        var result = await CommandRunner.RunAsync(new RootCommand { hlr }, line.Split(' '), error);

        Assert.That((result, error.ToString()), Is.EqualTo((exitCode, message)));
    }
}
