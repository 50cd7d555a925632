using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace SuperChargerMap.Node.Admin;

/// <summary>A node's HTTP server: its guards, metrics and OpenAPI, around the routes that it is given.</summary>
internal sealed class AdminServer : IAsyncDisposable
{
    internal const int MaxBodyBytes = 256 * 1024;

    private const int MaxConnections = 4096;

    private readonly IPEndPoint address;
    private readonly WebApplication web;

    public AdminServer(string role, IPEndPoint address, NodeOptions options, ILoggerFactory logs)
    {
        this.address = address;
        var tls = LoadCertificate(options);

        // The empty builder reads no appsettings.json and no ASPNETCORE_URLS, which could open other addresses.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, tls));
        builder.Services
            .AddSingleton(logs)
            .AddSingleton<IHostLifetime, StoppedByTheNode>()
            .AddRouting()
            .ConfigureHttpJsonOptions(json => AdminJson.Configure(json.SerializerOptions))
            .AddApiDescription(role)
            .AddPrometheusMetrics();

        web = builder.Build();
        web.Use(new AdminProblems(logs.CreateLogger<AdminServer>()).AnswerAsync);
        web.UseRouting();
        web.Use(new AdminGuard(address, options.AdminToken).CheckAsync);
        web.MapOpenApi("/openapi.json");
        web.MapPrometheusMetrics();
    }

    public IEndpointRouteBuilder Routes => web;

    /// <summary>Starts to listen, and returns the URL, whose port is the real one where 0 was asked for.</summary>
    public async Task<Uri> StartAsync()
    {
        try
        {
            await web.StartAsync();
            return new Uri(web.Urls.Single());
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            var cause = fault switch
            {
                { InnerException: AddressInUseException } =>
                    "the port is already in use; stop the program that has it, or choose another port",
                SocketException { SocketErrorCode: SocketError.AddressNotAvailable } =>
                    "this machine has no such address; use one of its own, such as 127.0.0.1",
                SocketException { SocketErrorCode: SocketError.AccessDenied } =>
                    "permission is denied; choose a port above 1023",
                _ => $"{fault.Message}; choose another address",
            };
            throw new StartupException($"admin cannot listen on {address}: {cause}", fault);
        }
    }

    /// <summary>Takes no more requests, and lets those under way finish until the token is cancelled.</summary>
    public Task StopAsync(CancellationToken deadline) => web.StopAsync(deadline);

    public ValueTask DisposeAsync() => web.DisposeAsync();

    private static HttpsConnectionAdapterOptions? LoadCertificate(NodeOptions options)
    {
        if (options.AdminCertificate is not { } file)
        {
            return null;
        }

        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(file);
            var certificate = X509Certificate2.CreateFromPemFile(file, options.AdminKey);
            return new() { ServerCertificate = certificate, ServerCertificateChain = chain };
        }
        catch (Exception fault)
            when (fault is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new StartupException(
                $"admin_certificate {file} cannot be used; it and admin_key must be a PEM certificate and its "
                + $"unencrypted key. {fault.Message}",
                fault);
        }
    }

    private void Listen(KestrelServerOptions kestrel, HttpsConnectionAdapterOptions? tls)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = MaxBodyBytes;
        kestrel.Limits.MaxConcurrentConnections = MaxConnections;
        kestrel.Listen(address, listener =>
        {
            listener.Protocols = HttpProtocols.Http1;
            if (tls is not null)
            {
                listener.UseHttps(tls);
            }
        });
    }

    /// <summary>Replaces the default lifetime, which would act on the process's signals by itself.</summary>
    private sealed class StoppedByTheNode : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
