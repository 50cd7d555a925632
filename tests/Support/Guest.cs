using System.Globalization;

namespace SuperChargerMap.Support;

/// <summary>
/// A User-Mode Linux guest with kernel SCTP, in a network namespace of its own. It sees this machine's files, and can
/// write to <see cref="Folder"/>. Two paths join it to the namespace: 10.99.0.2 to 10.99.0.1 on <c>tap0</c>, and
/// 10.99.1.2 to 10.99.1.1 on <c>tap1</c>. A boot takes seconds, so let a fixture's tests share one.
/// </summary>
public sealed class Guest : IAsyncDisposable
{
    private static readonly string Scripts = Path.Combine(Checkout.Root, "tests", "Interop");

    private JobRunner? outside;

    private Guest() =>
        Inside = new JobRunner("inside", Folder, "unshare", "--net", Path.Combine(Scripts, "start-guest"), Folder.Path);

    /// <summary>The working folder of every job.</summary>
    public TemporaryFolder Folder { get; } = new();

    /// <summary>Runs jobs on the guest's kernel.</summary>
    public JobRunner Inside { get; }

    /// <summary>Runs jobs on this machine's kernel, at the other end of the two paths.</summary>
    public JobRunner Outside => outside!;

    /// <summary>Boots a guest. Without root the calling test is skipped, except in CI, where it fails.</summary>
    public static async Task<Guest> StartAsync()
    {
        NetworkNamespace.RequireRoot();
        var guest = new Guest();
        try
        {
            await guest.Inside.ReadyAsync();
            var target = guest.Inside.ProcessId.ToString(CultureInfo.InvariantCulture);
            string[] arguments = ["--net", "--target", target, Path.Combine(Scripts, "run-jobs"), guest.Folder.Path];
            guest.outside = new JobRunner("outside", guest.Folder, "nsenter", arguments);
            await guest.outside.ReadyAsync();
            return guest;
        }
        catch
        {
            await guest.DisposeAsync();
            throw;
        }
    }

    /// <summary>The command that runs a .NET program from beside the tests, inside the guest or outside.</summary>
    public static string DotNet(string assembly)
    {
        var runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        var host = Path.GetFullPath(Path.Combine(runtime, "..", "..", "..", "dotnet"));
        return $"'{host}' '{Path.Combine(AppContext.BaseDirectory, assembly)}'";
    }

    /// <summary>
    /// Makes path 0 or 1 lose every packet, unknown to both kernels: each sends to a hardware address that nobody has.
    /// (A tap that is set down would do too, but the guest does not use it again.)
    /// </summary>
    public Task CutPathAsync(int path) => OnBothEndsAsync(path, "replace", "lladdr 02:00:00:00:00:00");

    public Task MendPathAsync(int path) => OnBothEndsAsync(path, "delete", "");

    public async ValueTask DisposeAsync()
    {
        if (outside is not null)
        {
            await outside.DisposeAsync();
        }

        await Inside.DisposeAsync();
        Folder.Dispose();
    }

    private Task<string[]> OnBothEndsAsync(int path, string verb, string rest) => Task.WhenAll(
        Inside.RunAsync($"ip neighbour {verb} 10.99.{path}.1 dev vec{path} {rest}"),
        Outside.RunAsync($"ip neighbour {verb} 10.99.{path}.2 dev tap{path} {rest}"));
}
