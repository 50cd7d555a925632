using System.Net.Http.Json;
using System.Text.Json;
using SuperChargerMap.Cli.Lab;

namespace SuperChargerMap.Cli.Bench.Servers;

/// <summary>One of this program's nodes, or its echo.</summary>
internal sealed class OwnServer : Server
{
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly NodeProcess process;

    /// <param name="keys">Its configuration, but for the point code and the admin address.</param>
    public OwnServer(string role, string folder, string keys)
    {
        var (file, port) = (Path.Combine(folder, $"{role}.yaml"), FreePorts.Take());
        File.WriteAllText(file, $"point_code: 1\nadmin: 127.0.0.1:{port}\n{keys}\n");
        (process, Folder, Admin) = (new NodeProcess(role, file), folder, new Uri($"http://127.0.0.1:{port}"));
    }

    public string Folder { get; }

    public Uri Admin { get; }

    protected override int ProcessId => process.Id;

    public override async Task<Metrics?> MetricsAsync() => await Metrics.ReadAsync(http, Admin);

    public async Task<int> CountSubscribersAsync()
    {
        var page = await http.GetFromJsonAsync<JsonElement>(new Uri(Admin, "/v1/subscribers?limit=1"));
        return page.GetProperty("total").GetInt32();
    }

    public override ValueTask DisposeAsync()
    {
        http.Dispose();
        return process.DisposeAsync();
    }

    protected override async Task<bool> IsReadyAsync()
    {
        try
        {
            using var health = await http.GetAsync(new Uri(Admin, "/healthz"));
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
