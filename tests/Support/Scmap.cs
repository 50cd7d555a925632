namespace SuperChargerMap.Support;

/// <summary>The built scmap program.</summary>
public static class Scmap
{
    /// <summary>The copy that the build puts beside the tests.</summary>
    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "scmap");

    public static Task<ProgramResult> RunAsync(params string[] arguments) => Programs.RunAsync(Program, arguments);
}
