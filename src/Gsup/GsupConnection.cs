using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Gsup.Ipa;
using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gsup;

/// <summary>Either end of a GSUP connection. All of it is called, and calls back, on the loop.</summary>
public abstract partial class GsupConnection
{
    private const byte OsmocomProtocol = 0xEE;
    private const byte GsupExtension = 0x05;

    private readonly IpaLink link;
    private readonly PendingRequests pending;
    private readonly ElementWriter writer = new();
    private readonly BadInputLog badInput;
    private readonly ILogger logger;

    private protected GsupConnection(
        Socket socket, GsupOptions options, EventLoop loop, ILogger logger, BadInputLog badInput)
    {
        this.logger = logger;
        this.badInput = badInput;
        Remote = (IPEndPoint)socket.RemoteEndPoint!;
        link = new IpaLink(socket, loop, options.MaxQueuedBytes);
        pending = new PendingRequests(loop, options, this);
        link.Start(OnFrame, reason =>
        {
            pending.FailAll($"The GSUP connection with {this} ended: {reason}.");
            OnClosed(reason);
        });
    }

    /// <summary>The IPA name of the client.</summary>
    public string Name { get; private protected set; } = "";

    public IPEndPoint Remote { get; }

    public bool IsOpen => link.IsOpen;

    /// <summary>Queues a message. False if the connection is closed, which a full queue also brings about.</summary>
    public bool Send(GsupMessage message)
    {
        writer.Clear();
        GsupEncoder.Encode(message, writer);
        return link.TrySend(OsmocomProtocol, GsupExtension, writer.Written);
    }

    /// <summary>Sends a request and gives its result or its error.</summary>
    /// <exception cref="GsupException">No answer came.</exception>
    public Task<GsupMessage> RequestAsync(GsupMessage request)
    {
        if (pending.IsFull)
        {
            return Task.FromException<GsupMessage>(
                new GsupException($"Too many requests await an answer from {this}."));
        }

        return Send(request)
            ? pending.Add(request)
            : Task.FromException<GsupMessage>(new GsupException($"The GSUP connection with {this} is closed."));
    }

    /// <summary>Closes the connection after what is queued. Requests that await an answer fail.</summary>
    public void Close(string reason = "closed at this end") => link.Close(reason);

    public abstract override string ToString();

    /// <summary>Handles a control message other than a ping, and says whether it was one for this end.</summary>
    private protected abstract bool OnControl(byte type, ReadOnlySpan<byte> body);

    /// <summary>Handles a message that answers none of our requests.</summary>
    private protected abstract void OnMessage(GsupMessage message);

    private protected abstract void OnClosed(string reason);

    private protected void SendControl(byte type, ReadOnlySpan<byte> body = default) =>
        link.TrySend(IpaControl.Protocol, type, body);

    private protected void Report(string kind, string problem) => badInput.Report(kind, $"from {this}: {problem}");

    private protected void Refuse(GsupMessage? message, GsupCause cause)
    {
        if (message is { IsRequest: true })
        {
            Send(message.Error(cause));
        }
    }

    private protected void Dispatch(GsupMessage message)
    {
        try
        {
            if (!pending.TryComplete(message))
            {
                OnMessage(message);
            }
        }
        catch (Exception fault)
        {
            LogHandlerFailed(logger, fault, message.Type, this);
            Refuse(message, GsupCause.NetworkFailure);
        }
    }

    private void OnFrame(byte protocol, ReadOnlyMemory<byte> payload)
    {
        switch (protocol, payload.IsEmpty ? -1 : payload.Span[0])
        {
            case (OsmocomProtocol, GsupExtension):
                OnGsup(payload[1..]);
                break;
            case (IpaControl.Protocol, IpaControl.Ping):
                SendControl(IpaControl.Pong);
                break;
            case (IpaControl.Protocol, >= 0 and var type) when OnControl((byte)type, payload.Span[1..]):
                break;
            default:
                Report(
                    "frame", $"an IPA frame of protocol 0x{protocol:x2} is neither GSUP nor a known control message");
                break;
        }
    }

    private void OnGsup(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            Dispatch(GsupMessage.Decode(bytes));
        }
        catch (GsupFormatException fault)
        {
            Report("malformed", fault.Message);
            Refuse(fault.Beginning, fault.Cause);
        }
    }

    [LoggerMessage(LogLevel.Error, "The handler of GSUP {Type} from {Peer} failed")]
    private static partial void LogHandlerFailed(
        ILogger logger, Exception fault, GsupMessageType type, GsupConnection peer);
}
