using System.Net;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Logging;

namespace SuperChargerMap.Sigtran.Sctp;

/// <param name="holding">What the association needs for as long as it lasts, such as its port.</param>
internal sealed partial class SctpAssociation(
    TransportContext context, SctpSocket socket, IPEndPoint local, IPEndPoint remote, IDisposable? holding = null)
    : Association(context)
{
    private const int ReadsInOneTurn = 256;
    private const int EndOfRecord = 0x80;
    private const int RoomForNotification = 4096;
    private const int NotificationHeaderSize = 8;

    private readonly byte[] buffer = new byte[Transport.MaxMessageSize + RoomForNotification];
    private readonly HashSet<IPAddress> lostPaths = [];
    private int filled;
    private bool discarding;
    private bool withinNotification;

    public override ushort OutboundStreams { get; } = socket.CountOutboundStreams();

    public override IPEndPoint Local => local;

    public override IPEndPoint Remote => remote;

    internal SctpSocket Socket => socket;

    protected override async Task<string> ReceiveAsync()
    {
        for (var reads = 1; ; reads++)
        {
            if (!socket.TryReceive(buffer.AsSpan(filled), out var length, out var stream, out var flags))
            {
                await socket.ReadableAsync();
            }
            else if (length == 0)
            {
                return ClosedByPeer;
            }
            else if ((flags & socket.Dialect.NotificationFlag) == 0)
            {
                Collect(length, stream, complete: (flags & EndOfRecord) != 0);
            }
            else if (Notice(buffer.AsSpan(filled, length), complete: (flags & EndOfRecord) != 0) is { } reason)
            {
                return reason;
            }

            if (reads % ReadsInOneTurn == 0)
            {
                await Task.Yield();
            }
        }
    }

    protected override async ValueTask SendAsync(SendBatch batch)
    {
        // Nagle's algorithm bundles the batch into few packets, and is off again when the last message pushes them out.
        var bundle = batch.Count > 2;
        for (var index = 0; index < batch.Count; index++)
        {
            if (bundle && (index == 0 || index == batch.Count - 1))
            {
                socket.SetNoDelay(index > 0);
            }

            while (!socket.TrySend(batch.StreamOf(index), batch.MessageAt(index)))
            {
                await socket.WritableAsync();
            }
        }
    }

    protected override void ShutDown() => socket.ShutDown();

    protected override void Release()
    {
        socket.Dispose();
        holding?.Dispose();
    }

    /// <summary>Joins the parts in which a long message is delivered (RFC 6458 section 3.1.4).</summary>
    private void Collect(int length, ushort stream, bool complete)
    {
        filled += length;
        if (filled > Transport.MaxMessageSize && !discarding)
        {
            discarding = true;
            Context.BadInput.Report("too-long", $"{remote} sent a message of over {Transport.MaxMessageSize} bytes");
        }

        if (complete && !discarding)
        {
            Deliver(stream, buffer.AsSpan(0, filled));
        }

        if (complete || discarding)
        {
            filled = 0;
            discarding = !complete;
        }
    }

    /// <summary>
    /// Acts on a notification, and returns a reason if it ends the association. A loss needs no handling here: the
    /// next read fails with its cause.
    /// </summary>
    private string? Notice(ReadOnlySpan<byte> notification, bool complete)
    {
        var isRest = withinNotification;
        withinNotification = !complete;
        if (isRest)
        {
            return null;
        }

        var dialect = socket.Dialect;
        var type = MemoryMarshal.Read<ushort>(notification);
        var body = notification[NotificationHeaderSize..];
        if (type == dialect.AssociationChange)
        {
            // The kernel gives no end-of-file to the side that began the shutdown.
            var state = MemoryMarshal.Read<ushort>(body);
            return state == dialect.Restart ? "the peer restarted"
                : state == dialect.ShutdownComplete ? ClosedByPeer
                : null;
        }

        if (type == dialect.PeerAddressChange)
        {
            var state = MemoryMarshal.Read<int>(body[SocketAddresses.StorageSize..]);
            var path = SocketAddresses.Unpack(body).Address;
            if (state == dialect.AddressUnreachable && lostPaths.Add(path))
            {
                LogPathLost(Context.Log, path, remote);
            }
            else if (dialect.IsReachable(state) && lostPaths.Remove(path))
            {
                LogPathBack(Context.Log, path, remote);
            }
        }

        return null;
    }

    [LoggerMessage(LogLevel.Warning, "The path to {Path} of the SCTP peer {Remote} is lost")]
    private static partial void LogPathLost(ILogger log, IPAddress path, IPEndPoint remote);

    [LoggerMessage(LogLevel.Information, "The path to {Path} of the SCTP peer {Remote} is back")]
    private static partial void LogPathBack(ILogger log, IPAddress path, IPEndPoint remote);
}
