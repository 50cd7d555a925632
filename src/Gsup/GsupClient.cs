using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Gsup.Ipa;
using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gsup;

/// <summary>The end of a GSUP connection that an MSC or SGSN has. It does not reconnect.</summary>
public sealed class GsupClient : GsupConnection
{
    private readonly TaskCompletionSource named = new();
    private readonly TaskCompletionSource<string> closed = new();

    private GsupClient(Socket socket, string name, GsupOptions options, EventLoop loop, ILogger logger)
        : base(socket, options, loop, logger, new BadInputLog(loop, logger, "gsup")) => Name = name;

    /// <summary>Gets every message that answers none of our requests. Without it, requests are refused.</summary>
    public Action<GsupMessage>? Received { get; set; }

    /// <summary>Completes, with the reason, when the connection has ended.</summary>
    public Task<string> Closed => closed.Task;

    /// <summary>Connects and answers the server's identity request. Call it on the loop.</summary>
    /// <exception cref="GsupException">The server cannot be reached, or does not take the connection.</exception>
    public static async Task<GsupClient> ConnectAsync(
        IPEndPoint server, string name, EventLoop loop, ILoggerFactory logs, GsupOptions? options = null)
    {
        if (!IpaControl.IsName(name))
        {
            throw new ArgumentException(
                $"An IPA name has 1 to {IpaControl.MaxNameLength} ASCII characters.", nameof(name));
        }

        options ??= new GsupOptions();
        var socket = new Socket(server.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        GsupClient? client = null;
        using var patience = loop.After(options.IdentityTimeout, () =>
        {
            client?.Close($"it was silent for {options.IdentityTimeout.TotalSeconds} s");
            socket.Dispose();
        });
        try
        {
            await socket.ConnectAsync(server);
            client = new GsupClient(socket, name, options, loop, logs.CreateLogger<GsupClient>());
            await client.named.Task;
            return client;
        }
        catch (Exception fault) when (fault is SocketException or ObjectDisposedException)
        {
            socket.Dispose();
            throw new GsupException($"The GSUP server at {server} cannot be reached: {fault.Message}.");
        }
    }

    public override string ToString() => Remote.ToString();

    private protected override bool OnControl(byte type, ReadOnlySpan<byte> body)
    {
        if (type == IpaControl.IdentityRequest)
        {
            SendControl(IpaControl.IdentityResponse, IpaControl.Identity(Name));
            SendControl(IpaControl.IdentityAck);
            named.TrySetResult();
        }

        return type is IpaControl.IdentityRequest or IpaControl.IdentityAck or IpaControl.Pong;
    }

    private protected override void OnMessage(GsupMessage message)
    {
        if (Received is null)
        {
            Refuse(message, GsupCause.MessageTypeNotImplemented);
        }
        else
        {
            Received(message);
        }
    }

    private protected override void OnClosed(string reason)
    {
        named.TrySetException(new GsupException($"The GSUP server at {Remote} did not ask for our name: {reason}."));
        closed.SetResult(reason);
    }
}
