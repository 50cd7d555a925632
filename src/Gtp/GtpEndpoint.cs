using System.Net;
using Microsoft.Extensions.Logging;
using SuperChargerMap.Sigtran;
using SuperChargerMap.Sigtran.Capture;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gtp;

/// <summary>
/// Sends and serves GTPv1-C requests reliably (TS 29.060 7.6), and answers Echo and faulty messages (11.1) by itself.
/// It is used, and calls back, on the loop.
/// </summary>
public sealed partial class GtpEndpoint : IDisposable
{
    private const int ShortestHeader = 8;

    private readonly IDatagramPort port;
    private readonly GtpOptions options;
    private readonly EventLoop loop;
    private readonly PcapWriter? capture;
    private readonly ILogger logger;
    private readonly Retransmissions retransmissions;
    private readonly AnswerCache answers;
    private readonly Dictionary<Type, Func<GtpMessage, IPEndPoint, Task<GtpMessage>>> handlers = [];
    private ushort nextSequence;
    private int serving;
    private bool isDisposed;

    /// <param name="port">Disposed of with the endpoint.</param>
    public GtpEndpoint(
        IDatagramPort port,
        EventLoop loop,
        Random random,
        ILoggerFactory logs,
        GtpOptions? options = null,
        PcapWriter? capture = null)
    {
        this.port = port;
        this.loop = loop;
        this.capture = capture;
        this.options = options ?? new GtpOptions();
        ArgumentOutOfRangeException.ThrowIfGreaterThan(this.options.MaxPending, ushort.MaxValue);
        logger = logs.CreateLogger<GtpEndpoint>();
        BadInput = new BadInputLog(loop, logger, "gtp");
        retransmissions = new Retransmissions(loop, this.options, Send);
        answers = new AnswerCache(loop, this.options);

        // After a restart, our first requests must not look like repeats of the last run's.
        nextSequence = (ushort)random.Next();
        port.Received = OnDatagram;
    }

    /// <summary>
    /// The end of each SGSN Context Response of ours that accepted: its acknowledge, or null if none came.
    /// </summary>
    public event Action<SgsnContextResponse, SgsnContextAcknowledge?>? ContextAcknowledged;

    public IPEndPoint Local => port.Local;

    public BadInputLog BadInput { get; }

    /// <summary>The messages that await an answer, ours or the peer's.</summary>
    public int Pending => retransmissions.Count + serving;

    /// <summary>
    /// Serves one kind of request; the others get "service not supported". A response whose TEID is left at 0 goes to
    /// the control tunnel that the request names.
    /// </summary>
    public void Serve<TRequest, TResponse>(Func<TRequest, IPEndPoint, Task<TResponse>> handler)
        where TRequest : GtpRequest<TResponse>
        where TResponse : GtpResponse =>
        handlers.Add(typeof(TRequest), async (request, peer) => await handler((TRequest)request, peer));

    /// <summary>Sends a request and gives its response, whatever the cause in it.</summary>
    /// <exception cref="GtpException">No response came.</exception>
    public async Task<TResponse> RequestAsync<TResponse>(IPEndPoint peer, GtpRequest<TResponse> request)
        where TResponse : GtpMessage
    {
        if (isDisposed || retransmissions.Count >= options.MaxPending)
        {
            var reason = isDisposed ? "the endpoint is closed" : $"{options.MaxPending} others await an answer";
            throw new GtpException($"{request.Type} was not sent to {peer}: {reason}.");
        }

        do
        {
            request = request with { Sequence = nextSequence++ };
        }
        while (retransmissions.Awaits(peer, request));

        return (TResponse)await retransmissions.SendAsync(peer, request);
    }

    /// <summary>Ends a context transfer that the old SGSN accepted, and does so again if it repeats itself.</summary>
    public void Acknowledge(IPEndPoint peer, SgsnContextResponse response, SgsnContextAcknowledge acknowledge)
    {
        answers.TryAdd(peer, response, out var entry);
        entry.Answer = Addressed(acknowledge, response).Encode();
        Send(peer, entry.Answer);
    }

    public void Dispose()
    {
        isDisposed = true;
        port.Received = null;
        port.Dispose();
        retransmissions.FailAll(_ => true, "The GTP endpoint is closed.");
    }

    private void OnDatagram(IPEndPoint peer, ReadOnlyMemory<byte> datagram)
    {
        capture?.WriteUdp(loop.Time.GetUtcNow(), peer, Local, datagram.Span);
        if (datagram.Length >= ShortestHeader && datagram.Span[1] == (byte)GtpMessageType.VersionNotSupported)
        {
            // Every version has this type in this place, so that it is never answered in turn.
            retransmissions.FailAll(peer.Address.Equals, $"{peer} does not support GTP version 1.");
        }
        else if (datagram.Length >= ShortestHeader && datagram.Span[0] >> GtpCodec.VersionShift != GtpCodec.Version)
        {
            BadInput.Report("version", $"{peer} sent GTP version {datagram.Span[0] >> GtpCodec.VersionShift}");
            Send(peer, new VersionNotSupported().Encode());
        }
        else if (Decode(peer, datagram) is { } message)
        {
            OnMessage(peer, message);
        }
    }

    private GtpMessage? Decode(IPEndPoint peer, ReadOnlyMemory<byte> datagram)
    {
        try
        {
            return GtpMessage.Decode(datagram);
        }
        catch (GtpFormatException fault)
        {
            BadInput.Report("malformed", $"from {peer}: {fault.Message}");
            if (fault.Header is { } header && GtpCodec.Rejection(header.Type, fault.Cause) is { } rejection)
            {
                Send(peer, (rejection with { Sequence = header.Sequence }).Encode());
                if (fault.Cause == GtpCause.UnknownMandatoryExtensionHeader)
                {
                    Send(peer, new SupportedExtensionHeadersNotification { ExtensionHeaderTypes = [] }.Encode());
                }
            }

            return null;
        }
    }

    private void OnMessage(IPEndPoint peer, GtpMessage message)
    {
        if (message is EchoRequest)
        {
            Send(peer, Addressed(new EchoResponse { Recovery = options.RestartCounter }, message).Encode());
        }
        else if (GtpCodec.Rejection(message.Type, GtpCause.NoResourcesAvailable) is { } busy)
        {
            OnRequest(peer, message, busy);
        }
        else if (!retransmissions.TryComplete(peer, message) && answers.AnswerTo(peer, message) is { } acknowledge)
        {
            // Any other answer that nobody awaits is a late copy, and is dropped (11.1.4).
            Send(peer, acknowledge);
        }
    }

    private void OnRequest(IPEndPoint peer, GtpMessage request, GtpResponse busy)
    {
        if (!answers.TryAdd(peer, request, out var entry))
        {
            if (entry.Answer is { } answer)
            {
                Send(peer, answer);
            }
        }
        else if (Pending >= options.MaxPending)
        {
            BadInput.Report("overload", $"{request.Type} from {peer} was refused: {Pending} exchanges are open");
            entry.Answer = Addressed(busy, request).Encode();
            Send(peer, entry.Answer);
        }
        else
        {
            serving++;
            loop.Spawn(() => ServeAsync(peer, request, entry));
        }
    }

    private async Task ServeAsync(IPEndPoint peer, GtpMessage request, AnswerCache.Entry entry)
    {
        GtpMessage response;
        try
        {
            response = Addressed(await ResponseToAsync(peer, request), request);
            entry.Answer = response.Encode();
        }
        catch (Exception fault)
        {
            LogHandlerFailed(logger, fault, request.Type, peer);
            response = Addressed(GtpCodec.Rejection(request.Type, GtpCause.SystemFailure)!, request);
            entry.Answer = response.Encode();
        }

        serving--;
        if (response is SgsnContextResponse { IsAccepted: true } transfer && !isDisposed)
        {
            var acknowledge = await AcknowledgeOfAsync(peer, transfer);
            ContextAcknowledged?.Invoke(transfer, acknowledge);
        }
        else
        {
            Send(peer, entry.Answer);
        }
    }

    private async Task<GtpMessage> ResponseToAsync(IPEndPoint peer, GtpMessage request) =>
        handlers.TryGetValue(request.GetType(), out var handler)
            ? await handler(request, peer)
            : GtpCodec.Rejection(request.Type, GtpCause.ServiceNotSupported)!;

    private async Task<SgsnContextAcknowledge?> AcknowledgeOfAsync(IPEndPoint peer, SgsnContextResponse transfer)
    {
        try
        {
            return (SgsnContextAcknowledge)await retransmissions.SendAsync(peer, transfer);
        }
        catch (GtpException)
        {
            return null;
        }
    }

    private static GtpMessage Addressed(GtpMessage answer, GtpMessage to) =>
        answer with { Sequence = to.Sequence, Teid = answer.Teid != 0 ? answer.Teid : to.AnswerTeid ?? 0 };

    private void Send(IPEndPoint peer, byte[] datagram)
    {
        if (!isDisposed)
        {
            capture?.WriteUdp(loop.Time.GetUtcNow(), Local, peer, datagram);
            port.Send(peer, datagram);
        }
    }

    [LoggerMessage(LogLevel.Error, "The handler of GTP {Type} from {Peer} failed")]
    private static partial void LogHandlerFailed(ILogger logger, Exception fault, GtpMessageType type, IPEndPoint peer);
}
