using System.Net;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;
using SuperChargerMap.Node.Admin;
using SuperChargerMap.Sigtran.M3ua;

namespace SuperChargerMap.Nodes.Tests.Hosting;

/// <summary>An admin server on loopback, with a few routes written as a role would write them.</summary>
internal sealed class SampleAdmin(AdminServer server, Uri url) : IAsyncDisposable
{
    public const string Card = "/cards/001010000000001";

    internal enum Service
    {
        Telephony,
        SmsMt,
        [JsonStringEnumMemberName("cda-300")]
        Cda300,
    }

    public Uri Url => url;

    public static async Task<SampleAdmin> StartAsync(
        string? token = null, string? certificate = null, string? key = null)
    {
        var options = new NodeOptions
        {
            Number = NodeNumber.Parse("9990001"),
            PointCode = new PointCode(1),
            AdminToken = token,
            AdminCertificate = certificate,
            AdminKey = key,
        };
        var server = new AdminServer("hlr", new IPEndPoint(IPAddress.Loopback, 0), options, NullLoggerFactory.Instance);
        var routes = server.Routes;
        routes.MapPut("/cards/{imsi}", EchoAsync).ReadsJson<CardBody>();
        routes.MapGet("/page", (HttpRequest request) => request.QueryValue("limit", 10));
        routes.MapGet("/open", () => "open").AllowAnonymous();
        routes.MapGet("/broken", string () => throw new InvalidOperationException("an inner secret"));
        routes.MapPut("/large", (HttpRequest request) => request.Body.CopyToAsync(Stream.Null)).AllowBodyOf(1 << 20);
        return new SampleAdmin(server, await server.StartAsync());
    }

    /// <summary>Sends a request with curl, which takes the options as a user would type them.</summary>
    public async Task<(int Status, string Type, string Body)> CurlAsync(string path, params string[] options)
    {
        string[] arguments = ["-sS", "--noproxy", "*", "-w", @"\n%{content_type}\n%{http_code}", .. options];
        var result = await Support.Programs.RunAsync("curl", [.. arguments, new Uri(url, path).ToString()]);
        Assert.That(result.ExitCode, Is.Zero, result.Error);
        var lines = result.Output.Split('\n');
        return (int.Parse(lines[^1], provider: null), lines[^2], string.Join('\n', lines[..^2]));
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync(CancellationToken.None);
        await server.DisposeAsync();
    }

    private static async Task<CardBody> EchoAsync(HttpRequest request) =>
        await request.ReadJsonAsync<CardBody>() with { Imsi = request.RouteValue<Imsi>("imsi") };

    internal sealed record CardBody
    {
        public required Octets K { get; init; }

        public Imsi? Imsi { get; init; }

        public ValueList<Service> Services { get; init; } = [];

        public IReadOnlyList<Msisdn> Numbers { get; init; } = [];

        public int IndBits { get; init; }
    }
}
