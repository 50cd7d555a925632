using System.Net.Http.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Cli.Lab;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Daemons;

/// <summary>A node in its own process, started from a configuration file as a user would.</summary>
internal sealed class Daemon : IAsyncDisposable
{
    private Daemon(NodeProcess process, int adminPort)
    {
        Process = process;
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new($"http://127.0.0.1:{adminPort}"),
        };
    }

    public NodeProcess Process { get; }

    public HttpClient Http { get; }

    /// <summary>Writes NAME.yaml with a free admin port added, and returns when the node is healthy.</summary>
    public static async Task<Daemon> StartAsync(TemporaryFolder folder, string role, string yaml, string? name = null)
    {
        var port = FreePorts.Take();
        var config = folder.Write($"{name ?? role}.yaml", $"admin: 127.0.0.1:{port}\n{yaml}");
        var daemon = new Daemon(new NodeProcess(role, config), port);
        await Eventually.TrueAsync($"{config} to start", daemon.IsHealthyAsync);
        return daemon;
    }

    /// <summary>Calls the admin API and expects success.</summary>
    public async Task<JsonNode?> SendAsync(HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Content = body is null ? null : JsonContent.Create(body);
        using var response = await Http.SendAsync(request);
        var text = await response.Content.ReadAsStringAsync();
        Assert.That(response.IsSuccessStatusCode, Is.True, $"{method} {path}: {response.StatusCode} {text}");
        return text.Length == 0 ? null : JsonNode.Parse(text);
    }

    /// <summary>Sends SIGKILL before it returns, and completes when the process is gone.</summary>
    public async Task KillAsync()
    {
        using var process = System.Diagnostics.Process.GetProcessById(Process.Id);
        process.Kill();
        await process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await Process.DisposeAsync();
    }

    private async Task<bool> IsHealthyAsync()
    {
        if (Process.HasExited)
        {
            Assert.Fail(await Process.LastWordsAsync());
        }

        try
        {
            using var response = await Http.GetAsync("/healthz");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
