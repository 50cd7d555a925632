using System.Diagnostics;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Lab;

/// <summary>A node in a process of its own. It stops when its standard input closes, and so with this one.</summary>
internal sealed class NodeProcess : IAsyncDisposable
{
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(15);

    private readonly Process process;
    private readonly Task logging;

    /// <summary>Starts the node, with its log beside its configuration file.</summary>
    public NodeProcess(string role, string configFile)
    {
        LogFile = Path.ChangeExtension(configFile, "log");
        var start = ThisProgram.With(role, "--config", configFile);
        start.Environment[NodeHost.SupervisedVariable] = "1";
        (start.RedirectStandardInput, start.RedirectStandardError) = (true, true);
        process = Process.Start(start)!;
        logging = CopyLogAsync();
    }

    public string LogFile { get; }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>What a node that has exited said last, which is the reason if it could not start.</summary>
    public async Task<string> LastWordsAsync()
    {
        await logging;
        return File.ReadLines(LogFile).LastOrDefault() ?? $"exit code {process.ExitCode}";
    }

    public async ValueTask DisposeAsync()
    {
        process.StandardInput.Close();
        try
        {
            await process.WaitForExitAsync().WaitAsync(TimeToStop);
        }
        catch (TimeoutException)
        {
            process.Kill();
            await process.WaitForExitAsync();
        }

        await logging;
        process.Dispose();
    }

    private async Task CopyLogAsync()
    {
        await using var log = new FileStream(LogFile, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        await process.StandardError.BaseStream.CopyToAsync(log);
    }
}
