using System.Runtime.Versioning;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests;

/// <summary>The ./scmap script, in a checkout of its own with stand-ins for the SDK and the package tools.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class LauncherTests
{
    private TemporaryFolder folder;

    [SetUp]
    public void MakeCheckout()
    {
        folder = new TemporaryFolder();
        foreach (var name in new[] { "scripts", "src", "tools/shared", "artifacts/bin/Cli/release" })
        {
            Directory.CreateDirectory(folder[name]);
        }

        File.Copy(Path.Combine(Checkout.Root, "scmap"), folder["scmap"]);
        File.Copy(Path.Combine(Checkout.Root, "scripts/setup.sh"), folder["scripts/setup.sh"]);
        folder.Write("src/A.cs", "");
        Script("artifacts/bin/Cli/release/scmap", """echo "$DOTNET_ROOT $2 $(cat)"; exit 7""");
        Script("tools/dotnet", """cat >/dev/null; [ $1 = build ] && echo compiled || echo '10.0.100 [sdk]'""");
        Script("tools/dpkg-query", @"printf 'installed:%s\n' libsctp1 libusrsctp2 ca-certificates");
        Script("tools/sudo", """shift; exec "$@" """);
    }

    [TearDown]
    public void RemoveCheckout() => folder.Dispose();

    [Test]
    public async Task The_program_gets_the_arguments_the_input_the_output_and_the_exit_code()
    {
        var result = await RunAsync();

        Assert.That((result.ExitCode, result.Output), Is.EqualTo((7, $"{folder["tools"]} two words input\n")));
    }

    [Test]
    public async Task It_builds_once_for_each_change_however_many_start_together()
    {
        var together = await Task.WhenAll(RunAsync(), RunAsync(), RunAsync());
        var unchanged = await RunAsync();
        File.Delete(folder["src/A.cs"]);
        var changed = await RunAsync();

        Assert.That(together.Select(result => result.Error), Has.One.Contains("compiled"));
        Assert.That(together.Select(result => result.ExitCode), Is.All.EqualTo(7));
        Assert.That(unchanged.Error, Is.Empty);
        Assert.That(changed.Error, Does.Contain("compiled"));
    }

    [Test]
    public async Task After_a_failed_build_the_old_program_does_not_run()
    {
        Script("tools/dotnet", "[ $1 != build ] && echo '10.0.100 [sdk]'");

        var result = await RunAsync();

        Assert.That((result.ExitCode, result.Output), Is.EqualTo((1, "")));
        Assert.That(result.Error, Does.EndWith("the build failed\n"));
    }

    [TestCase(0, "scmap: building")]
    [TestCase(1, "scmap: could not install libusrsctp2. As root, run: apt-get")]
    public async Task It_says_what_it_installs_and_runs_even_if_that_fails(int installStatus, string next)
    {
        Script("tools/dpkg-query", "echo installed:libsctp1; echo installed:ca-certificates; exit 1");
        Script("scripts/install-packages", $"""cat >/dev/null; echo "apt $*"; exit {installStatus}""");

        var result = await RunAsync();

        Assert.That(
            result.Error,
            Does.StartWith($"scmap: installing the Debian packages libusrsctp2\napt libusrsctp2\n{next}"));
        Assert.That(result.Output, Is.EqualTo($"{folder["tools"]} two words input\n"));
    }

    private void Script(string name, string body) => File.SetUnixFileMode(
        folder.Write(name, $"#!/bin/sh\n{body}\n"),
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    private Task<ProgramResult> RunAsync() => Programs.RunAsync(
        "env", [$"PATH={folder["tools"]}:/usr/bin:/bin", folder["scmap"], "decode", "two words"], "input");
}
