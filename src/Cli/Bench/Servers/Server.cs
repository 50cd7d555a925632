using System.Diagnostics;

namespace SuperChargerMap.Cli.Bench.Servers;

/// <summary>A process under load.</summary>
internal abstract class Server : IAsyncDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    /// <summary>From the start of the process until it served.</summary>
    public TimeSpan StartUp { get; private set; }

    protected abstract int ProcessId { get; }

    /// <summary>The processor time of all its threads so far, and its resident bytes, from /proc.</summary>
    public (TimeSpan Cpu, long Resident) Usage()
    {
        using var process = Process.GetProcessById(ProcessId);
        return (process.TotalProcessorTime, process.WorkingSet64);
    }

    /// <summary>Null for a server that has no /metrics.</summary>
    public virtual Task<Metrics?> MetricsAsync() => Task.FromResult<Metrics?>(null);

    public async Task WaitUntilReadyAsync(CancellationToken cancel)
    {
        var waited = Stopwatch.StartNew();
        while (!await IsReadyAsync())
        {
            await Task.Delay(Glance, cancel);
            if (waited.Elapsed > Patience)
            {
                throw new CommandException(
                    $"process {ProcessId} did not start serving in {Patience.TotalMinutes} minutes");
            }
        }

        StartUp = waited.Elapsed;
    }

    public abstract ValueTask DisposeAsync();

    /// <exception cref="CommandException">The process has ended.</exception>
    protected abstract Task<bool> IsReadyAsync();
}
