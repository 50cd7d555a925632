using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node.Admin;
using SuperChargerMap.Node.Tracing;
using SuperChargerMap.Node.WebConsole;
using SuperChargerMap.Sigtran.M3ua;
using SuperChargerMap.Sigtran.Sccp;

namespace SuperChargerMap.Node.Hosting;

/// <summary>Starts a node's stack, role and admin server in order, and stops them in order.</summary>
internal sealed partial class RunningNode(
    string roleName,
    NodeOptions options,
    IReadOnlyList<Subsystem> subsystems,
    Func<NodeContext, INodeRole> createRole,
    ILoggerFactory logs) : IHostedService, IAsyncDisposable
{
    private readonly ILogger logger = logs.CreateLogger<RunningNode>();
    private AdminServer? admin;
    private NodeStack? stack;
    private INodeRole? role;

    public Uri? AdminUrl { get; private set; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        // The admin server is made first, to count from the start, and listens last, so that /healthz answers only
        // for a node that is whole.
        admin = options.Admin is { } address ? new AdminServer(roleName, address, options, logs) : null;
        stack = await NodeStack.CreateAsync(options, subsystems, logs);
        var context = stack.Context;
        role = await context.Loop.CallAsync(() => createRole(context));
        await context.Loop.InvokeAsync(role.StartAsync);
        ReturnSpareMemory();
        await stack.StartLinksAsync();
        if (admin is not null)
        {
            Health.MapRoute(admin.Routes, roleName, role, stack);
            NodeDescription.MapRoute(admin.Routes, roleName, options);
            ConsolePage.MapRoutes(admin.Routes);
            TraceRoutes.Map(admin.Routes, stack, options.PointCode);
            role.MapRoutes(admin.Routes);
            AdminUrl = await admin.StartAsync();
        }

        LogStarted(roleName, options.Number, options.PointCode, AdminUrl?.OriginalString ?? "off");
    }

    /// <summary>Lets admin requests and dialogues finish. The rest of the stop is <see cref="DisposeAsync"/>.</summary>
    public async Task StopAsync(CancellationToken cancellationToken)
    {
        var context = stack!.Context;
        LogStopping();
        using var deadline = new CancellationTokenSource(options.DrainTimeout);
        var requests = admin?.StopAsync(deadline.Token) ?? Task.CompletedTask;
        try
        {
            await context.Loop.InvokeAsync(context.Map.DrainAsync).WaitAsync(deadline.Token);
        }
        catch (OperationCanceledException)
        {
            LogDialoguesLeft(await context.Loop.CallAsync(() => context.Map.OpenDialogues));
        }

        await requests;
    }

    public async ValueTask DisposeAsync()
    {
        await using (stack)
        {
            if (admin is not null)
            {
                await admin.DisposeAsync();
            }

            if (role is not null)
            {
                await stack!.Context.Loop.InvokeAsync(role.StopAsync);
            }
        }
    }

    /// <summary>Loading a large store leaves outgrown tables behind, which would otherwise stay resident.</summary>
    private static void ReturnSpareMemory()
    {
        const long WorthCollecting = 128 * 1024 * 1024;
        if (GC.GetTotalMemory(forceFullCollection: false) > WorthCollecting)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    [LoggerMessage(LogLevel.Information, "Started {Role} {Number} at point code {PointCode}, admin {Admin}")]
    private partial void LogStarted(string role, NodeNumber number, PointCode pointCode, string admin);

    [LoggerMessage(LogLevel.Information, "Stopping")]
    private partial void LogStopping();

    [LoggerMessage(LogLevel.Warning, "Giving up {Count} dialogues that did not end within drain_timeout")]
    private partial void LogDialoguesLeft(int count);
}
