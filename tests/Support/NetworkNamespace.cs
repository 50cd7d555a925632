namespace SuperChargerMap.Support;

/// <summary>A loopback interface of its own, on which programs can use their standard ports.</summary>
public sealed class NetworkNamespace : IAsyncDisposable
{
    private static readonly string RunJobs = Path.Combine(Checkout.Root, "tests", "Interop", "run-jobs");

    private NetworkNamespace() => Jobs = new JobRunner("namespace", Folder, "unshare", "--net", RunJobs, Folder.Path);

    /// <summary>The working folder of every job.</summary>
    public TemporaryFolder Folder { get; } = new();

    public JobRunner Jobs { get; }

    /// <summary>Without root the calling test is skipped, except in CI, where it fails.</summary>
    public static async Task<NetworkNamespace> CreateAsync()
    {
        RequireRoot();
        var created = new NetworkNamespace();
        await created.Jobs.ReadyAsync();
        await created.Jobs.RunAsync("ip link set lo up");
        return created;
    }

    public async ValueTask DisposeAsync()
    {
        await Jobs.DisposeAsync();
        Folder.Dispose();
    }

    internal static void RequireRoot()
    {
        if (!Environment.IsPrivilegedProcess && Environment.GetEnvironmentVariable("CI") != "true")
        {
            Assert.Ignore("a network namespace needs root");
        }
    }
}
