using System.Diagnostics;

namespace SuperChargerMap.Cli.Lab;

internal static class ThisProgram
{
    /// <summary>How to run another command of this program, however it was installed.</summary>
    public static ProcessStartInfo With(params string[] arguments)
    {
        var start = Launcher();
        foreach (var argument in arguments)
        {
            start.ArgumentList.Add(argument);
        }

        // The user's overrides of configuration keys are meant for the user's own nodes.
        var overrides = start.Environment.Keys.Where(name => name.StartsWith("SCMAP_", StringComparison.Ordinal));
        foreach (var name in overrides.ToList())
        {
            start.Environment.Remove(name);
        }

        return start;
    }

    /// <summary>The launcher beside the program, or where a package has none, the .NET host that runs it now.</summary>
    private static ProcessStartInfo Launcher()
    {
        var assembly = typeof(ThisProgram).Assembly.Location;
        var launcher = Path.ChangeExtension(assembly, null);
        if (File.Exists(launcher))
        {
            return new ProcessStartInfo(launcher);
        }

        var host = Environment.ProcessPath!;
        return Path.GetFileName(host) == "dotnet" ? new ProcessStartInfo(host, [assembly]) : new ProcessStartInfo(host);
    }
}
