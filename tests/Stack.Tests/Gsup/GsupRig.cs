using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Microsoft.Extensions.Logging.Abstractions;
using SuperChargerMap.Gsup;
using SuperChargerMap.MapCodec;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Stack.Tests.Gsup;

/// <summary>A server on loopback, and what its clients have sent it.</summary>
internal sealed class GsupRig
{
    private readonly Channel<(GsupConnection, GsupMessage)> inbox =
        Channel.CreateUnbounded<(GsupConnection, GsupMessage)>();

    private GsupRig(EventLoop loop, GsupOptions options)
    {
        Loop = loop;
        Handler = (client, message) => inbox.Writer.TryWrite((client, message));
        Server = new GsupServer(
            new IPEndPoint(IPAddress.Loopback, 0),
            options,
            loop,
            NullLoggerFactory.Instance,
            (client, message) => Handler(client, message));
    }

    public EventLoop Loop { get; }

    public GsupServer Server { get; }

    public Action<GsupConnection, GsupMessage> Handler { get; set; }

    public static Task RunAsync(Func<GsupRig, Task> story, GsupOptions? options = null) =>
        Stories.OnLoopAsync(async loop =>
        {
            var rig = new GsupRig(loop, options ?? new GsupOptions());
            using var server = rig.Server;
            await story(rig);
        });

    public Task<(GsupConnection Client, GsupMessage Message)> NextAsync() => inbox.Reader.ReadAsync().AsTask();

    public Task<GsupClient> ConnectAsync(string name = "MSC-1", GsupOptions? options = null) =>
        GsupClient.ConnectAsync(Server.Local, name, Loop, NullLoggerFactory.Instance, options);

    /// <summary>Connects a peer that sends whatever bytes it is given.</summary>
    public async Task<RawPeer> ConnectRawAsync()
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(Server.Local);
        return new RawPeer(new NetworkStream(socket, ownsSocket: true));
    }
}

internal sealed class RawPeer(NetworkStream stream) : IDisposable
{
    public Task SendAsync(string hex) => SendAsync(Octets.FromHex(hex).Memory);

    public async Task SendAsync(ReadOnlyMemory<byte> bytes) => await stream.WriteAsync(bytes);

    /// <summary>Reads the identity request and answers with the serial number "A".</summary>
    public async Task IdentifyAsync()
    {
        await ReadFrameAsync();
        await SendAsync("0006 fe 05 0003 00 4100");
    }

    /// <summary>The next frame in hex, or null if the server has closed the connection.</summary>
    public async Task<string?> ReadFrameAsync()
    {
        var header = new byte[3];
        if (await stream.ReadAtLeastAsync(header, header.Length, throwOnEndOfStream: false) == 0)
        {
            return null;
        }

        var payload = new byte[(header[0] << 8) | header[1]];
        await stream.ReadExactlyAsync(payload);
        return Convert.ToHexStringLower([.. header, .. payload]);
    }

    public void Dispose() => stream.Dispose();
}
