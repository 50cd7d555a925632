using SuperChargerMap.Cli.Lab;

namespace SuperChargerMap.Cli.Bench.Servers;

/// <summary>One of this program's nodes, or its echo.</summary>
internal sealed class OwnServer : Server
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly NodeProcess process;
    private readonly Uri admin;

    /// <param name="keys">Its configuration, but for the point code and the admin address.</param>
    public OwnServer(string role, string folder, string keys)
    {
        var (file, port) = (Path.Combine(folder, $"{role}.yaml"), FreePorts.Take());
        File.WriteAllText(file, $"point_code: 1\nadmin: 127.0.0.1:{port}\n{keys}\n");
        (process, admin) = (new NodeProcess(role, file), new Uri($"http://127.0.0.1:{port}"));
    }

    protected override int ProcessId => process.Id;

    public override async Task<Metrics?> MetricsAsync() => await Metrics.ReadAsync(http, admin);

    public override ValueTask DisposeAsync()
    {
        http.Dispose();
        return process.DisposeAsync();
    }

    protected override async Task<bool> IsReadyAsync()
    {
        try
        {
            using var health = await http.GetAsync(new Uri(admin, "/healthz"));
            return health.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return process.HasExited
                ? throw new CommandException($"a node stopped: {await process.LastWordsAsync()}")
                : false;
        }
    }
}
