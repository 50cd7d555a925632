using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Interop;

/// <summary>A node in a guest or beside it. Only jobs there reach its admin API, so curl makes the calls.</summary>
internal sealed class GuestNode(JobRunner side, string role, string configFile, int adminPort)
{
    private const string Curl = "curl --silent --show-error --noproxy '*'";

    private Job? job;

    public string Capture => Path.ChangeExtension(configFile, "pcap");

    public string Log => job?.Output ?? "";

    // With W^X the JIT remaps pages for each method, which is very slow in User-Mode Linux.
    public void Start() => job = side.Start(
        $"DOTNET_EnableWriteXorExecute=0 exec {Guest.DotNet("scmap.dll")} {role} --config '{configFile}'");

    public Task StopAsync()
    {
        job!.Signal("TERM");
        return job.SucceedsAsync();
    }

    public Task KillAsync()
    {
        job?.Signal("KILL");
        return job?.EndsAsync() ?? Task.CompletedTask;
    }

    public Task LogsAsync(string text) => job!.PrintsAsync(text);

    /// <summary>Calls the admin API and expects success.</summary>
    public async Task<JsonNode> SendAsync(string method, string path, object? body = null)
    {
        var json = body is null ? "" : $"--json '{JsonSerializer.Serialize(body)}'";
        return JsonNode.Parse(await side.RunAsync($"{Curl} --fail-with-body -X {method} {json} {UrlOf(path)}"))!;
    }

    public Task WaitForLinkAsync(string state) => Eventually.TrueAsync(
        $"the link of {configFile} to be {state}",
        async () => (await side.RunAsync($"{Curl} {UrlOf("/healthz")} || sleep 0.5"))
            .Contains($"\"state\":\"{state}\"", StringComparison.Ordinal));

    private string UrlOf(string path) => $"http://127.0.0.1:{adminPort}{path}";
}
