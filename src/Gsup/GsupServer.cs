using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Scheduling;
using SuperChargerMap.Sigtran.Sctp;

namespace SuperChargerMap.Gsup;

/// <summary>
/// Accepts GSUP clients such as osmo-msc and osmo-sgsn. GSUP has no authentication, so the listening address and
/// <see cref="GsupOptions.Allowed"/> are all that guards it. Make it, use it and dispose of it on the loop.
/// </summary>
public sealed partial class GsupServer : IDisposable
{
    private static readonly TimeSpan PauseAfterFailedAccept = TimeSpan.FromMilliseconds(100);

    private readonly Socket listener;
    private readonly Action<GsupConnection, GsupMessage> received;
    private readonly List<AcceptedConnection> connections = [];
    private bool isDisposed;

    /// <param name="received">
    /// Gets every message that does not answer a <see cref="GsupConnection.RequestAsync"/>.
    /// </param>
    /// <exception cref="TransportException">The address cannot be listened on.</exception>
    public GsupServer(
        IPEndPoint address,
        GsupOptions options,
        EventLoop loop,
        ILoggerFactory logs,
        Action<GsupConnection, GsupMessage> received)
    {
        this.received = received;
        Options = options;
        Loop = loop;
        Logger = logs.CreateLogger<GsupServer>();
        BadInput = new BadInputLog(loop, Logger, "gsup");
        listener = Listen(address);
        Local = (IPEndPoint)listener.LocalEndPoint!;
        loop.Spawn(AcceptAsync);
    }

    /// <summary>A client has given its name.</summary>
    public event Action<GsupConnection>? Connected;

    /// <summary>A client that had given its name is gone.</summary>
    public event Action<GsupConnection>? Disconnected;

    public IPEndPoint Local { get; }

    /// <summary>The clients that have given their names.</summary>
    public IEnumerable<GsupConnection> Clients => connections.Where(client => client.IsNamed && client.IsOpen);

    public BadInputLog BadInput { get; }

    internal GsupOptions Options { get; }

    internal EventLoop Loop { get; }

    internal ILogger Logger { get; }

    /// <summary>
    /// The client of that name. Of two, it is the later: the other is usually dead and not yet noticed.
    /// </summary>
    public GsupConnection? Find(string name)
    {
        for (var index = connections.Count - 1; index >= 0; index--)
        {
            if (connections[index] is { IsOpen: true } client && client.Name == name)
            {
                return client;
            }
        }

        return null;
    }

    public void Dispose()
    {
        isDisposed = true;
        listener.Dispose();
        connections.ForEach(client => client.Close("the server is stopping"));
    }

    internal void Deliver(GsupConnection client, GsupMessage message) => received(client, message);

    internal void OnNamed(AcceptedConnection client)
    {
        if (connections.Find(other => other != client && other.Name == client.Name) is { } namesake)
        {
            LogSameName(Logger, client.Name, client.Remote, namesake.Remote);
        }

        LogConnected(Logger, client);
        Connected?.Invoke(client);
    }

    internal void OnClosed(AcceptedConnection client, string reason)
    {
        connections.Remove(client);
        if (client.IsNamed)
        {
            LogDisconnected(Logger, client, reason);
            Disconnected?.Invoke(client);
        }
    }

    private static Socket Listen(IPEndPoint address)
    {
        Socket? socket = null;
        try
        {
            socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(address);
            socket.Listen();
            return socket;
        }
        catch (SocketException fault)
        {
            socket?.Dispose();
            throw TransportException.Cannot($"listen on {address} (GSUP)", fault);
        }
    }

    private async Task AcceptAsync()
    {
        while (!isDisposed)
        {
            try
            {
                Admit(await listener.AcceptAsync());
                await Task.Yield();
            }
            catch (Exception fault) when (fault is SocketException or ObjectDisposedException)
            {
                if (!isDisposed)
                {
                    BadInput.Report("accept", $"a connection to {Local} could not be accepted: {fault.Message}");
                    await Loop.Delay(PauseAfterFailedAccept);
                }
            }
        }
    }

    private void Admit(Socket socket)
    {
        var remote = ((IPEndPoint)socket.RemoteEndPoint!).Address;
        if (Options.Allowed.Count > 0 && !Options.Allowed.Any(range => range.Network.Contains(remote)))
        {
            BadInput.Report("not-allowed", $"{remote} is not among the allowed addresses; add it to let it connect");
        }
        else if (connections.Count >= Options.MaxConnections)
        {
            BadInput.Report("too-many", $"{remote} was turned away: there are {connections.Count} connections already");
        }
        else if (!isDisposed)
        {
            connections.Add(new AcceptedConnection(socket, this));
            return;
        }

        socket.Dispose();
    }

    [LoggerMessage(LogLevel.Information, "GSUP client {Client} connected")]
    private static partial void LogConnected(ILogger logger, GsupConnection client);

    [LoggerMessage(LogLevel.Information, "GSUP client {Client} disconnected: {Reason}")]
    private static partial void LogDisconnected(ILogger logger, GsupConnection client, string reason);

    [LoggerMessage(
        LogLevel.Warning,
        "GSUP clients at {Later} and {Earlier} are both named {Name}; two nodes need two ipa-names")]
    private static partial void LogSameName(ILogger logger, string name, IPEndPoint later, IPEndPoint earlier);
}
