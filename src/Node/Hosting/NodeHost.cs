using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using SuperChargerMap.Node.Hosting;
using SuperChargerMap.Node.Logging;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Node;

/// <summary>Runs one node as a daemon.</summary>
public static class NodeHost
{
    /// <summary>With this environment variable set, a node also stops when its standard input closes.</summary>
    public const string SupervisedVariable = "SCMAP_SUPERVISED";

    /// <summary>Runs a node until SIGTERM or SIGINT and returns 0, or says why it cannot start and returns 1.</summary>
    /// <param name="role">The kind of node, as in its command: "hlr".</param>
    /// <param name="subsystems">The SSNs that the node answers to. It calls from the first.</param>
    public static async Task<int> RunAsync<TOptions>(
        string role,
        string configFile,
        IReadOnlyList<Subsystem> subsystems,
        Func<TOptions, NodeContext, INodeRole> create)
        where TOptions : NodeOptions
    {
        try
        {
            var options = ConfigurationFile.Read<TOptions>(configFile);
            await using var log = new ConsoleLog(options.LogLevel);
            await using var node = new RunningNode(
                role, options, subsystems, context => create(options, context), log.Factory);

            var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
            builder.Services.AddSingleton(log.Factory).AddSingleton<IHostedService>(node);
            using var host = builder.Build();
            await host.StartAsync();
            log.Open(Console.Error);
            var lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();
            ReportToSystemd(lifetime);
            StopWithSupervisor(lifetime);
            await host.WaitForShutdownAsync();
            return 0;
        }
        catch (OperationCanceledException)
        {
            // The signal came while the node was starting.
            return 0;
        }
        catch (Exception fault) when (fault is StartupException or TransportException)
        {
            await Console.Error.WriteLineAsync(fault.Message.ReplaceLineEndings(" "));
            return 1;
        }
    }

    /// <summary>
    /// Goes by NOTIFY_SOCKET alone. The framework's AddSystemd first looks for systemd in /proc, where a unit with
    /// ProtectProc cannot see it.
    /// </summary>
    private static void ReportToSystemd(IHostApplicationLifetime lifetime)
    {
        var systemd = new SystemdNotifier();
        Report(ServiceState.Ready);
        lifetime.ApplicationStopping.Register(() => Report(ServiceState.Stopping));

        void Report(ServiceState state)
        {
            try
            {
                systemd.Notify(state);
            }
            catch (SocketException)
            {
                // The variable was inherited from another service, whose socket is out of reach.
            }
        }
    }

    /// <summary>A pipe closes however the process at its other end dies, even by SIGKILL.</summary>
    private static void StopWithSupervisor(IHostApplicationLifetime lifetime)
    {
        if (Environment.GetEnvironmentVariable(SupervisedVariable) is not null)
        {
            new Thread(Watch) { IsBackground = true }.Start();
        }

        void Watch()
        {
            Console.OpenStandardInput().CopyTo(Stream.Null);
            lifetime.StopApplication();
        }
    }
}
