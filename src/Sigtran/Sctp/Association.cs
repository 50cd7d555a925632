using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>
/// The send queue and the life cycle that all transports share. The sockets never block and are read on the loop, a
/// batch in each turn, so a busy loop reads less and the peer's window closes: nothing queues up on the way in.
/// </summary>
internal abstract class Association(TransportContext context) : IAssociation
{
    protected const string ClosedByPeer = "the peer closed the connection";

    private static readonly TimeSpan Linger = TimeSpan.FromSeconds(3);

    private SendBatch queued = new();
    private SendBatch sending = new();
    private IAssociationUser? user;
    private ITimer? lingering;
    private bool reading;
    private bool flushing;
    private bool closing;
    private bool sendFailed;

    public abstract ushort OutboundStreams { get; }

    public abstract IPEndPoint Local { get; }

    public abstract IPEndPoint Remote { get; }

    public bool HasEnded { get; private set; }

    protected TransportContext Context => context;

    public void Start(IAssociationUser user)
    {
        this.user = user;
        BeginReading();
    }

    public bool TrySend(ushort stream, ReadOnlySpan<byte> message)
    {
        var fits = message.Length is > 0 and <= Transport.MaxMessageSize;
        stream = Math.Min(stream, (ushort)(OutboundStreams - 1));
        if (closing || sendFailed || HasEnded || !fits || !queued.TryAdd(stream, message))
        {
            return false;
        }

        BeginFlush();
        return true;
    }

    public void Close()
    {
        if (closing || HasEnded)
        {
            return;
        }

        closing = true;
        EndAfterLinger("closed without the peer's agreement");
        BeginReading();
        BeginFlush();
    }

    /// <summary>Frees the socket at once, and tells the user why.</summary>
    public void End(string reason)
    {
        if (HasEnded)
        {
            return;
        }

        HasEnded = true;
        lingering?.Dispose();
        Release();
        context.Loop.Post(() => user?.OnClosed(reason));
    }

    /// <summary>Delivers messages until the association ends, and returns the reason.</summary>
    protected abstract Task<string> ReceiveAsync();

    protected abstract ValueTask SendAsync(SendBatch batch);

    /// <summary>Tells the peer that nothing more will be sent.</summary>
    protected abstract void ShutDown();

    protected abstract void Release();

    protected void Deliver(ushort stream, ReadOnlySpan<byte> message)
    {
        if (closing || HasEnded)
        {
            return;
        }

        try
        {
            user!.OnMessage(stream, message.ToArray());
        }
        catch (Exception fault)
        {
            context.Report(fault);
        }
    }

    private static bool IsSocketFailure(Exception failure) => failure is SocketException or ObjectDisposedException;

    private static string Explain(Exception failure) => (failure as SocketException)?.SocketErrorCode switch
    {
        SocketError.ConnectionReset => "the peer aborted the connection",
        SocketError.TimedOut or SocketError.ConnectionAborted => "the peer stopped answering",
        SocketError.Shutdown => ClosedByPeer,
        _ => failure.Message,
    };

    private void BeginReading()
    {
        if (!reading)
        {
            reading = true;
            context.Loop.Spawn(ReadAsync);
        }
    }

    private async Task ReadAsync()
    {
        try
        {
            var reason = await ReceiveAsync();
            End(closing ? "closed" : reason);
        }
        catch (Exception failure) when (IsSocketFailure(failure))
        {
            End(Explain(failure));
        }
    }

    /// <summary>
    /// The flush takes its turn behind the work in hand, so all that this work sends goes out together.
    /// </summary>
    private void BeginFlush()
    {
        if (!flushing)
        {
            flushing = true;
            context.Loop.Post(static async state => await ((Association)state!).FlushAsync(), this);
        }
    }

    private async Task FlushAsync()
    {
        try
        {
            while (queued.Count > 0 && !HasEnded)
            {
                (queued, sending) = (sending, queued);
                await SendAsync(sending);
                sending.Clear();
            }

            flushing = false;
            if (closing && !HasEnded)
            {
                ShutDown();
            }
        }
        catch (Exception failure) when (IsSocketFailure(failure))
        {
            // A peer that is shutting down takes no more, but what it has sent is still to be read, and to end here
            // would abort its shutdown. The flush stays unfinished, so nothing more is sent.
            sendFailed = true;
            EndAfterLinger(Explain(failure));
        }
    }

    private void EndAfterLinger(string reason)
    {
        if (!HasEnded)
        {
            lingering ??= context.Loop.After(Linger, () => End(reason));
        }
    }
}
