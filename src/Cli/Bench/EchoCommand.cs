using System.CommandLine;
using Microsoft.AspNetCore.Routing;
using SuperChargerMap.Node;
using SuperChargerMap.Sigtran.Sccp;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Cli.Bench;

/// <summary>The benchmark's yardstick: a node that sends each message back, with no layer above SCTP.</summary>
internal static class EchoCommand
{
    public const string Role = "echo";

    public static Command Create()
    {
        var command = NodeCommand.Create(Role, "Runs the benchmark's echo.", file => NodeHost.RunAsync<EchoOptions>(
            Role, file, [Subsystem.Hlr], (options, context) => new EchoRole(options, context)));
        command.Hidden = true;
        return command;
    }

    internal sealed class EchoOptions : NodeOptions
    {
        public required TransportKind Transport { get; init; }

        public required TransportAddress Listen { get; init; }
    }

    private sealed class EchoRole(EchoOptions options, NodeContext context) : INodeRole
    {
        private IDisposable? listener;

        public string? Trouble => null;

        public Task StartAsync()
        {
            listener = Transport.Create(new() { Kind = options.Transport }, context.Loop, context.Logs)
                .Listen(options.Listen, association => association.Start(new Echo(association)));
            return Task.CompletedTask;
        }

        public Task StopAsync()
        {
            listener?.Dispose();
            return Task.CompletedTask;
        }

        public void MapRoutes(IEndpointRouteBuilder routes)
        {
        }
    }

    private sealed class Echo(IAssociation association) : IAssociationUser
    {
        public void OnMessage(ushort stream, ReadOnlyMemory<byte> message) => association.TrySend(stream, message.Span);

        public void OnClosed(string reason)
        {
        }
    }
}
