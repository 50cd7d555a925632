using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using SuperChargerMap.Support;

namespace SuperChargerMap.Cli.Tests.Subscribers;

internal sealed record Reply(HttpStatusCode Status, string Text, string? Tag, string? MediaType)
{
    public JsonNode Json => JsonNode.Parse(Text)!;
}

/// <summary>A real <c>scmap hlr</c> on a port of its own choice, with a token.</summary>
internal sealed partial class RunningHlr : IDisposable
{
    public const string Token = "a-token-for-the-tests";

    private readonly TemporaryFolder folder = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly ConcurrentQueue<string> log = new();
    private readonly Process process;

    /// <param name="data">A data folder to start on, in place of an empty one.</param>
    public RunningHlr(string? data = null)
    {
        Data = data ?? folder["data"];
        Config = folder.Write("hlr.yaml", $"""
            number: "9990001"
            point_code: 1
            data: {Data}
            admin: 127.0.0.1:0
            admin_token: {Token}
            log_level: debug
            """);
        var listening = new TaskCompletionSource<string?>();
        process = Process.Start(new ProcessStartInfo(Scmap.Program, ["hlr", "--config", Config])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.OutputDataReceived += Note;
        process.ErrorDataReceived += Note;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        Url = listening.Task.WaitAsync(TimeSpan.FromMinutes(2)).GetAwaiter().GetResult()
            ?? throw new InvalidOperationException($"The HLR did not start: {Log}");
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);

        void Note(object sender, DataReceivedEventArgs line)
        {
            log.Enqueue(line.Data ?? "");
            if (line.Data is null || AdminUrl().IsMatch(line.Data))
            {
                listening.TrySetResult(line.Data is null ? null : AdminUrl().Match(line.Data).Value);
            }
        }
    }

    public string Url { get; }

    public string Config { get; }

    public string Data { get; }

    public string Log => string.Join('\n', log);

    /// <summary>Runs <c>scmap subscribers</c> against this HLR.</summary>
    public Task<ProgramResult> RunAsync(params string[] arguments) =>
        Scmap.RunAsync(["subscribers", .. arguments, "--admin", Url, "--token", Token]);

    public Task<ProgramResult> ImportAsync(string text, params string[] options) =>
        RunAsync(["import", folder.Write("subscribers.csv", text), .. options]);

    /// <param name="request">A method, and a path under <c>/v1/subscribers</c> or from <c>../</c>.</param>
    /// <param name="body">JSON, in which single quotes stand for double ones.</param>
    public async Task<Reply> SendAsync(string request, string? body = null, (string Name, string Value)? header = null)
    {
        var parts = request.Split(' ');
        using var message = new HttpRequestMessage(new HttpMethod(parts[0]), $"{Url}/v1/subscribers/{parts[1]}");
        message.Content = body is null ? null : new StringContent(body.Replace('\'', '"'));
        if (header is var (name, value))
        {
            message.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await http.SendAsync(message);
        return new Reply(
            response.StatusCode,
            await response.Content.ReadAsStringAsync(),
            response.Headers.ETag?.Tag,
            response.Content.Headers.ContentType?.MediaType);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        http.Dispose();
        folder.Dispose();
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:[0-9]+")]
    private static partial Regex AdminUrl();
}
