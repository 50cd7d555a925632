using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace SuperChargerMap.Support;

/// <summary>Runs shell scripts through <c>tests/Interop/run-jobs</c>. Disposing it kills those that are left.</summary>
public sealed class JobRunner : IAsyncDisposable
{
    internal static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<string, TaskCompletionSource<int>> jobs = new();
    private readonly ConcurrentQueue<string> console = new();
    private readonly TaskCompletionSource ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly string side;
    private readonly TemporaryFolder folder;
    private readonly Process process;
    private int started;

    internal JobRunner(string side, TemporaryFolder folder, string program, params string[] arguments)
    {
        this.side = side;
        this.folder = folder;
        process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.OutputDataReceived += (_, line) => Hear(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => Hear(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    internal int ProcessId => process.Id;

    /// <summary>Starts a script, which stops at its first failing command.</summary>
    public Job Start(string script)
    {
        var name = $"{side}-{Interlocked.Increment(ref started)}";
        var ended = jobs[name] = new TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously);
        folder.Write($"{name}.sh", script + "\n");
        var log = folder.Write($"{name}.log", "");
        Order($"start {name}");
        return new Job(script, log, ended.Task, signal => Order($"signal {name} {signal}"));
    }

    /// <summary>Runs a script that must succeed, and returns its output.</summary>
    public Task<string> RunAsync(string script) => Start(script).SucceedsAsync();

    public async ValueTask DisposeAsync()
    {
        try
        {
            Order("stop");
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromSeconds(20));
        }
        catch (Exception failure) when (failure is IOException or TimeoutException)
        {
            process.Kill(entireProcessTree: true);
        }

        process.Dispose();
    }

    internal async Task ReadyAsync()
    {
        await Task.WhenAny(ready.Task, process.WaitForExitAsync(), Task.Delay(Patience));
        Assert.That(ready.Task.IsCompleted, $"The {side} of the guest did not start:\n{string.Join('\n', console)}");
    }

    private void Order(string order)
    {
        lock (process)
        {
            process.StandardInput.WriteLine(order);
        }
    }

    private void Hear(string line)
    {
        console.Enqueue(line);
        switch (line.Split(' '))
        {
            case ["ready"]:
                ready.TrySetResult();
                break;
            case ["ended", var name, var status]:
                jobs[name].SetResult(int.Parse(status, CultureInfo.InvariantCulture));
                break;
        }
    }
}
