using System.Diagnostics;

namespace SuperChargerMap.Support;

/// <summary>A script that a <see cref="JobRunner"/> has started.</summary>
public sealed class Job(string script, string log, Task<int> ended, Action<string> signal)
{
    private static readonly TimeSpan PollPeriod = TimeSpan.FromMilliseconds(25);

    /// <summary>Its standard output and error so far.</summary>
    public string Output => File.ReadAllText(log);

    /// <summary>Sends a signal, such as "TERM" or "KILL", to all its processes.</summary>
    public void Signal(string name) => signal(name);

    /// <summary>Waits for its end, and returns its exit status.</summary>
    public async Task<int> EndsAsync()
    {
        await Task.WhenAny(ended, Task.Delay(JobRunner.Patience));
        Assert.That(ended.IsCompleted, $"`{script}` does not end:\n{Output}");
        return await ended;
    }

    public async Task<string> SucceedsAsync()
    {
        Assert.That(await EndsAsync(), Is.Zero, $"`{script}` failed:\n{Output}");
        return Output;
    }

    /// <summary>Waits until its output holds a text.</summary>
    public async Task PrintsAsync(string text)
    {
        var waited = Stopwatch.StartNew();
        while (!Output.Contains(text, StringComparison.Ordinal) && !ended.IsCompleted &&
            waited.Elapsed < JobRunner.Patience)
        {
            await Task.Delay(PollPeriod);
        }

        Assert.That(Output, Does.Contain(text), () => $"`{script}` printed:\n{Output}");
    }
}
