using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Sigtran.Capture;

namespace SuperChargerMap.Cli.Lab;

/// <summary>A plan's nodes, running, and their admin APIs.</summary>
internal sealed class LabNetwork(LabPlan plan, string folder, CancellationToken cancel) : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(20);

    private readonly Dictionary<LabNode, NodeProcess> processes = [];
    private readonly LabGgsn ggsn = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    public LabPlan Plan => plan;

    public string PeerFile => Path.Combine(folder, "peer.yaml");

    /// <summary>Starts every node afresh, and returns when all their links are active.</summary>
    public async Task StartAsync(bool superCharger)
    {
        Directory.CreateDirectory(folder);
        foreach (var node in plan.Nodes)
        {
            DeleteStore(node);
            await File.WriteAllTextAsync(PathOf(node, ".yaml"), node.Configuration(superCharger), cancel);
            processes[node] = new NodeProcess(node.Role, PathOf(node, ".yaml"));
        }

        await ggsn.StartAsync(plan.Ggsn);
        await UntilAsync("its links to come up", health => health["links"]!.AsArray().All(link =>
            (string?)link!["state"] == "active" || (string?)link["name"] == LabPlan.GuestLink));
    }

    /// <summary>Waits until no node has a dialogue open, such as a cancel that follows an update.</summary>
    public async Task SettleAsync()
    {
        // A dialogue that ends at one node may start one at a node that was asked just before, so they are asked twice.
        for (var round = 0; round < 2; round++)
        {
            await UntilAsync("its dialogues to end", health => (int)health["open_dialogues"]! == 0);
        }
    }

    public async Task<string> TransportAsync() =>
        (string)(await SendAsync(plan.Hlr, HttpMethod.Get, "/healthz"))!["links"]![0]!["transport"]!;

    /// <summary>Calls a node's admin API. Null stands for 404, and for a reply without a body.</summary>
    public async Task<JsonNode?> SendAsync(LabNode node, HttpMethod method, string path, object? body = null)
    {
        using var request = new HttpRequestMessage(method, new Uri(node.Admin, path));
        request.Content = body is null ? null : JsonContent.Create(body);
        using var response = await http.SendAsync(request, cancel);
        var text = await response.Content.ReadAsStringAsync(cancel);
        if (response.StatusCode == System.Net.HttpStatusCode.NotFound)
        {
            return null;
        }

        return response.IsSuccessStatusCode
            ? text.Length > 0 ? JsonNode.Parse(text) : null
            : throw new CommandException(
                $"{node.Name} answered {method} {path} with {text}; see {PathOf(node, ".log")}");
    }

    /// <summary>Joins the nodes' captures, as far as they have been written, into one file.</summary>
    public async Task WriteCaptureAsync(string path)
    {
        await Task.Delay(PcapWriter.FlushPeriod * 3, CancellationToken.None);
        var captures = plan.Nodes
            .Select(node => PathOf(node, ".pcap"))
            .Append(Path.Combine(folder, LabPlan.PeerCapture));
        PcapMerger.Merge(captures.Where(File.Exists), path);
    }

    /// <summary>Runs until it is cancelled, or until a node dies.</summary>
    public async Task WatchAsync()
    {
        while (true)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), cancel);
            await CheckAliveAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(processes.Values.Select(process => process.DisposeAsync().AsTask()));
        processes.Clear();
        await ggsn.DisposeAsync();
        http.Dispose();
    }

    private string PathOf(LabNode node, string suffix) => Path.Combine(folder, node.FileName + suffix);

    private void DeleteStore(LabNode node)
    {
        if (Directory.Exists(PathOf(node, "-data")))
        {
            Directory.Delete(PathOf(node, "-data"), recursive: true);
        }
    }

    private async Task UntilAsync(string goal, Func<JsonNode, bool> isReached)
    {
        var waited = Stopwatch.StartNew();
        foreach (var node in plan.Nodes)
        {
            while (await HealthAsync(node) is not { } health || !isReached(health))
            {
                await CheckAliveAsync();
                if (waited.Elapsed > Patience)
                {
                    throw new CommandException($"{node.Name} waited in vain for {goal}; see {PathOf(node, ".log")}");
                }

                await Task.Delay(Glance, cancel);
            }
        }
    }

    private async Task<JsonNode?> HealthAsync(LabNode node)
    {
        try
        {
            return await SendAsync(node, HttpMethod.Get, "/healthz");
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    private async Task CheckAliveAsync()
    {
        foreach (var (node, process) in processes.Where(entry => entry.Value.HasExited))
        {
            // Ctrl-C reaches the nodes too, and may end one before this process has heard of it.
            await Task.Delay(Glance * 10, cancel);
            throw new CommandException($"{node.Name} stopped: {await process.LastWordsAsync()}");
        }
    }
}
