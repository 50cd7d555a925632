using System.Net;
using System.Net.Http.Json;
using System.Security.Authentication;
using System.Text.Json;
using System.Text.Json.Nodes;
using SuperChargerMap.Node;

namespace SuperChargerMap.Cli.Subscribers;

/// <summary>A node answered with problem+json.</summary>
internal sealed class AdminRefusal(string detail, string? field, HttpStatusCode status)
    : HttpRequestException(detail, inner: null, status)
{
    public string? Field { get; } = field;
}

/// <summary>Talks to a node's admin API, and turns each failure into a message for the user.</summary>
internal sealed class AdminClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(100);

    private readonly HttpClient http;
    private readonly string role;
    private readonly string option;

    /// <param name="url">The node's admin address, with or without <c>http://</c>.</param>
    /// <param name="role">The kind of node that should be there.</param>
    /// <param name="option">The option with which the user gave the address.</param>
    public AdminClient(string url, string? token, string role = "HLR", string option = "--admin")
    {
        (this.role, this.option) = (role, option);
        var whole = url.Contains("://", StringComparison.Ordinal) ? url : $"http://{url}";
        if (!Uri.TryCreate($"{whole.TrimEnd('/')}/", UriKind.Absolute, out var address)
            || address.Scheme is not ("http" or "https"))
        {
            throw new CommandException($"{option} {url} is not a URL; give one such as http://127.0.0.1:8080");
        }

        if (token is not null && token.Any(letter => letter is <= ' ' or > '~'))
        {
            throw new CommandException("the token has a space or a character outside ASCII; give the admin_token");
        }

        // Keys go to the address that was given and nowhere else.
        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        http = new HttpClient(handler) { BaseAddress = address, Timeout = Timeout.InfiniteTimeSpan };
        http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
    }

    public Task<T> GetAsync<T>(string route, CancellationToken cancel) =>
        ReadAsync<T>(new HttpRequestMessage(HttpMethod.Get, route), cancel);

    public Task<T> PostAsync<T>(string route, byte[] json, CancellationToken cancel)
    {
        var body = new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } };
        return ReadAsync<T>(new HttpRequestMessage(HttpMethod.Post, route) { Content = body }, cancel);
    }

    /// <summary>A PUT that replaces nothing.</summary>
    public Task<JsonObject> CreateAsync(string route, JsonObject document, CancellationToken cancel)
    {
        var request = new HttpRequestMessage(HttpMethod.Put, route) { Content = JsonContent.Create(document) };
        request.Headers.Add("If-None-Match", "*");
        return ReadAsync<JsonObject>(request, cancel);
    }

    public Task<JsonObject> PatchAsync(string route, JsonObject patch, CancellationToken cancel) =>
        ReadAsync<JsonObject>(new(HttpMethod.Patch, route) { Content = JsonContent.Create(patch) }, cancel);

    public async Task DeleteAsync(string route, CancellationToken cancel) =>
        (await SendAsync(new HttpRequestMessage(HttpMethod.Delete, route), cancel)).Dispose();

    /// <summary>Hands on each line of a stream of JSON objects as it arrives.</summary>
    public async Task StreamAsync(string route, Action<JsonElement> each, CancellationToken cancel)
    {
        using var response = await SendAsync(new HttpRequestMessage(HttpMethod.Get, route), cancel);
        var items = JsonSerializer.DeserializeAsyncEnumerable<JsonElement>(
            await response.Content.ReadAsStreamAsync(cancel), topLevelValues: true, cancellationToken: cancel);
        try
        {
            await foreach (var item in items)
            {
                each(item);
            }
        }
        catch (Exception fault) when (fault is JsonException or HttpIOException)
        {
            throw new CommandException($"the answer of {http.BaseAddress} broke off; the output is not whole", fault);
        }
    }

    /// <summary>Waits for as long as the node takes to make the file.</summary>
    public async Task DownloadAsync(string route, string mediaType, Stream output, CancellationToken cancel)
    {
        using var response = await ExchangeAsync(new HttpRequestMessage(HttpMethod.Get, route), cancel);
        if (response.Content.Headers.ContentType?.MediaType != mediaType)
        {
            throw NotThatNode(response);
        }

        await response.Content.CopyToAsync(output, cancel);
    }

    public void Dispose() => http.Dispose();

    private async Task<T> ReadAsync<T>(HttpRequestMessage request, CancellationToken cancel)
    {
        using var response = await SendAsync(request, cancel);
        return await ParseAsync<T>(response, cancel);
    }

    private async Task<T> ParseAsync<T>(HttpResponseMessage response, CancellationToken cancel)
    {
        try
        {
            var body = await response.Content.ReadAsByteArrayAsync(cancel);
            return JsonSerializer.Deserialize<T>(body, AdminJson.Options) ?? throw new JsonException();
        }
        catch (JsonException fault)
        {
            throw NotThatNode(response, fault);
        }
    }

    private async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancel)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(Patience);
        try
        {
            return await ExchangeAsync(request, deadline.Token);
        }
        catch (OperationCanceledException fault) when (!cancel.IsCancellationRequested)
        {
            throw new CommandException(
                $"{http.BaseAddress} did not answer in {Patience.TotalSeconds} s; see the {role}'s log", fault);
        }
    }

    private async Task<HttpResponseMessage> ExchangeAsync(HttpRequestMessage request, CancellationToken cancel)
    {
        HttpResponseMessage response;
        try
        {
            response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancel);
        }
        catch (HttpRequestException fault)
        {
            var mend = fault.GetBaseException() is AuthenticationException
                ? $"use a name that the {role}'s certificate has, and if it is self-signed, set SSL_CERT_FILE to it"
                : $"check that the {role} runs, and that this is its admin address";
            throw new CommandException(
                $"cannot reach {http.BaseAddress}: {fault.GetBaseException().Message.TrimEnd('.')}; {mend}", fault);
        }

        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        using (response)
        {
            var problem = await ParseAsync<Problem>(response, cancel);
            throw (response.StatusCode, problem) switch
            {
                (HttpStatusCode.Unauthorized, _) =>
                    new CommandException($"{http.BaseAddress} wants its admin_token; give it with --token"),
                (HttpStatusCode.NotFound, { Field: null }) => NotThatNode(response),
                (var status, { Detail: { } detail }) => new AdminRefusal(detail, problem.Field, status),
                _ => NotThatNode(response),
            };
        }
    }

    private CommandException NotThatNode(HttpResponseMessage response, Exception? cause = null) => new(
        $"{http.BaseAddress} does not answer as {(role == "HLR" ? "an" : "a")} {role} "
        + $"(status {(int)response.StatusCode}); check {option}",
        cause);

    private sealed record Problem(string? Detail = null, string? Field = null);
}
