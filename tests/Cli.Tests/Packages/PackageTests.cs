using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Cli.Tests.Daemons;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Packages;

/// <summary>What deploy/package builds, installed and used outside the checkout.</summary>
[Category("Interop")]
public class PackageTests
{
    private TemporaryFolder folder;

    private string Packages => folder["packages"];

    [OneTimeSetUp]
    public async Task BuildThePackages()
    {
        folder = new TemporaryFolder();
        await SucceedAsync(Path.Combine(Checkout.Root, "deploy", "package"), Packages);
    }

    [OneTimeTearDown]
    public void RemoveThem() => folder.Dispose();

    [Test]
    public async Task The_lab_runs_from_the_tool_package()
    {
        var sources = folder.Write("tool.config", $"""
            <configuration>
              <packageSources><clear /><add key="built" value="{Packages}" /></packageSources>
            </configuration>
            """);
        await SucceedAsync(
            "dotnet", "tool", "install", "SuperChargerMap", "--tool-path", folder["tool"], "--configfile", sources);

        var output = await SucceedAsync(folder["tool/scmap"], "lab", "--out", folder["tool-lab"]);
        Assert.That(output, Does.Contain("stored age"));
    }

    [Test]
    public async Task The_lab_runs_from_the_deb_without_the_machines_dotnet()
    {
        var root = Directory.CreateDirectory(folder["root"]).FullName;
        Directory.CreateDirectory($"{root}/var/lib/dpkg");
        await SucceedAsync(
            "dpkg",
            $"--root={root}",
            $"--log={folder["dpkg.log"]}",
            "--force-depends,not-root,script-chrootless,bad-path",
            "--install",
            Directory.GetFiles(Packages, "*.deb").Single());

        var output = await SucceedAsync(
            "env", "-i", "PATH=/usr/bin:/bin", $"{root}/usr/bin/scmap", "lab", "--out", folder["deb-lab"]);

        Assert.That(output, Does.Contain("stored age"));
        var configuration = await File.ReadAllTextAsync($"{root}/etc/scmap/hlr.yaml");
        Assert.That(configuration, Does.Contain("data: /var/lib/scmap/hlr"));
    }

    [Test]
    public async Task The_library_example_builds_on_the_packages_and_gets_an_IMSI_from_an_HLR()
    {
        var project = Directory.CreateDirectory(folder["example"]).FullName;
        File.Copy(Path.Combine(Checkout.Root, "deploy", "library-example", "Program.cs"), $"{project}/Program.cs");
        folder.Write("example/Example.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <NuGetAudit>false</NuGetAudit>
                <RestorePackagesPath>{folder["restored"]}</RestorePackagesPath>
                <RestoreAdditionalProjectSources>{Packages}</RestoreAdditionalProjectSources>
              </PropertyGroup>
              <ItemGroup><PackageReference Include="SuperChargerMap.Map" Version="{VersionBuilt()}" /></ItemGroup>
            </Project>
            """);
        await SucceedAsync("dotnet", "build", project, "--disable-build-servers", "--output", $"{project}/bin");
        var address = $"127.0.0.1:{FreePorts.Take()}";
        var example = await File.ReadAllTextAsync(Path.Combine(Checkout.Root, "deploy", "examples", "hlr.yaml"));
        await using var hlr = await Daemon.StartAsync(
            folder, "hlr", example.Replace("127.0.0.1:2905", address).Replace("admin: 127.0.0.1:8080", ""));
        await hlr.SendAsync(HttpMethod.Put, "/v1/subscribers/001010000000001", new { msisdn = "99970001" });

        var output = await SucceedAsync("dotnet", $"{project}/bin/Example.dll", address, "99970001");

        Assert.That(output, Is.EqualTo("001010000000001\n"));
    }

    private static string VersionBuilt() => typeof(LabCommand).Assembly.GetName().Version!.ToString(3);

    private static async Task<string> SucceedAsync(string program, params string[] arguments)
    {
        var result = await Programs.RunAsync(program, arguments);
        Assert.That(result.ExitCode, Is.Zero, $"{program}: {result.Error}{result.Output}");
        return result.Output;
    }
}
