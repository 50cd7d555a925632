using System.Buffers;
using System.Buffers.Binary;
using System.Net.Sockets;
using SuperChargerMap.Sigtran.Scheduling;

namespace SuperChargerMap.Gsup.Ipa;

/// <summary>
/// The IPA multiplex on one TCP connection: frames of a 16-bit length, a protocol octet and a payload. It lives on the
/// loop. One read yields many frames, and all that is sent in one turn of the loop leaves in one write.
/// </summary>
internal sealed class IpaLink(Socket socket, EventLoop loop, int maxQueuedBytes)
{
    private const int HeaderSize = 3;
    private const int LongestFrame = HeaderSize + ushort.MaxValue;

    // Bounds the time for which one peer holds the loop.
    private const int ReadSize = 16 * 1024;

    private static readonly TimeSpan FlushPatience = TimeSpan.FromSeconds(5);

    private readonly SocketWatch watch = loop.Watch(socket);
    private ArrayBufferWriter<byte> queued = new();
    private ArrayBufferWriter<byte> sending = new();
    private bool isWriting;
    private Action<string>? onClosed;

    public bool IsOpen { get; private set; } = true;

    /// <param name="received">Gets the protocol and the payload of each frame, which is its own to keep.</param>
    /// <param name="closed">Called once, with the reason.</param>
    public void Start(Action<byte, ReadOnlyMemory<byte>> received, Action<string> closed)
    {
        onClosed = closed;
        loop.Spawn(() => ReadAsync(received));
    }

    /// <summary>Queues a frame whose payload is one octet and then the rest. False if the link is closed.</summary>
    public bool TrySend(byte protocol, byte first, ReadOnlySpan<byte> rest)
    {
        var length = checked((ushort)(1 + rest.Length));
        if (IsOpen && queued.WrittenCount + HeaderSize + length > maxQueuedBytes)
        {
            // Dropping single answers would leave the peer waiting; a lost link is something that it acts on.
            Close($"the peer has left {maxQueuedBytes} bytes unread");
            socket.Dispose();
        }

        if (!IsOpen)
        {
            return false;
        }

        queued.Write([(byte)(length >> 8), (byte)length, protocol, first]);
        queued.Write(rest);
        if (!isWriting)
        {
            isWriting = true;
            loop.Spawn(WriteAsync);
        }

        return true;
    }

    /// <summary>Stops reading at once, and closes the socket when what is queued has been written.</summary>
    public void Close(string reason)
    {
        if (!IsOpen)
        {
            return;
        }

        IsOpen = false;
        watch.Dispose();
        if (isWriting)
        {
            loop.After(FlushPatience, socket.Dispose);
        }
        else
        {
            ShutDown();
        }

        // Later, so that a send which finds the queue full does not run its caller's clean-up under its feet.
        loop.Post(() => onClosed?.Invoke(reason));
    }

    private async Task ReadAsync(Action<byte, ReadOnlyMemory<byte>> received)
    {
        var buffer = new byte[LongestFrame];
        var filled = 0;
        var reason = "the peer closed the connection";
        try
        {
            Tune();
            while (IsOpen && await watch.ReceiveAsync(Room(buffer, filled)) is > 0 and var count)
            {
                filled += count;
                var used = Deliver(buffer.AsSpan(0, filled), received);
                buffer.AsSpan(used..filled).CopyTo(buffer);
                filled -= used;
            }
        }
        catch (Exception fault) when (fault is SocketException or ObjectDisposedException)
        {
            reason = fault.Message;
        }
        finally
        {
            Close(reason);
        }
    }

    private int Deliver(ReadOnlySpan<byte> bytes, Action<byte, ReadOnlyMemory<byte>> received)
    {
        var rest = bytes;
        while (IsOpen && rest.Length >= HeaderSize)
        {
            var end = HeaderSize + BinaryPrimitives.ReadUInt16BigEndian(rest);
            if (end > rest.Length)
            {
                break;
            }

            received(rest[2], rest[HeaderSize..end].ToArray());
            rest = rest[end..];
        }

        return bytes.Length - rest.Length;
    }

    private async Task WriteAsync()
    {
        try
        {
            while (queued.WrittenCount > 0)
            {
                (sending, queued) = (queued, sending);
                for (var rest = sending.WrittenMemory; !rest.IsEmpty;)
                {
                    rest = rest[await socket.SendAsync(rest)..];
                }

                sending.ResetWrittenCount();
            }
        }
        catch (Exception fault) when (fault is SocketException or ObjectDisposedException)
        {
            Close(fault.Message);
        }

        isWriting = false;
        if (!IsOpen)
        {
            ShutDown();
        }
    }

    // Disposing of a socket that is being read resets the connection, and the peer may lose what it has not yet read.
    private void ShutDown()
    {
        try
        {
            socket.Shutdown(SocketShutdown.Send);
        }
        catch (Exception fault) when (fault is SocketException or ObjectDisposedException)
        {
            // The connection is gone already.
        }

        socket.Dispose();
    }

    // A peer that vanishes without a word is noticed within a minute.
    private void Tune()
    {
        socket.NoDelay = true;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 30);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 10);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 3);
    }

    private static Memory<byte> Room(byte[] buffer, int filled) =>
        buffer.AsMemory(filled, Math.Min(ReadSize, buffer.Length - filled));
}
