using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Node;

namespace SuperChargerMap.Nodes.Tests.Hosting;

/// <summary>A role that answers purgeMS when the test lets it.</summary>
internal sealed class SampleRole : INodeRole
{
    public TaskCompletionSource Asked { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource<PurgeMsRes> Answer { get; } = new();

    public string? Trouble { get; set; }

    public bool Stopped { get; private set; }

    public static TcpListener TakePort()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    public SampleRole Join(NodeContext context)
    {
        context.Map.Serve(Operations.PurgeMs, _ =>
        {
            Asked.TrySetResult();
            return Answer.Task;
        });
        return this;
    }

    public Task StartAsync() => Task.CompletedTask;

    public Task StopAsync() => Task.FromResult(Stopped = true);

    public void MapRoutes(IEndpointRouteBuilder routes) => routes.MapGet("/v1/sample", () => "sample");
}
