using System.Net.Sockets;
using System.Runtime.CompilerServices;

namespace SuperChargerMap.Sigtran.Scheduling;

/// <summary>
/// Reads a socket on the loop's own thread. Each wait ends in a later turn, so a busy peer cannot hold the loop.
/// Dispose of the watch with its socket: that is what ends a wait.
/// </summary>
public sealed class SocketWatch : IDisposable
{
    private readonly EventLoop loop;
    private readonly Socket socket;
    private TaskCompletionSource? waiting;
    private long? number;
    private bool disposed;

    internal SocketWatch(EventLoop loop, Socket socket)
    {
        this.loop = loop;
        this.socket = socket;
        socket.Blocking = false;
    }

    /// <summary>Reads from a stream socket, and gives zero at its end. Call it on the loop.</summary>
    /// <exception cref="SocketException">The connection has failed.</exception>
    /// <exception cref="ObjectDisposedException">The watch has been disposed of.</exception>
    /// <exception cref="InvalidOperationException">Another read is waiting.</exception>
    [AsyncMethodBuilder(typeof(LoopTaskBuilder<>))]
    public async ValueTask<int> ReceiveAsync(Memory<byte> buffer)
    {
        while (true)
        {
            await ReadableAsync();
            var count = socket.Receive(buffer.Span, SocketFlags.None, out var error);
            if (error != SocketError.WouldBlock)
            {
                return error == SocketError.Success ? count : throw new SocketException((int)error);
            }
        }
    }

    /// <summary>Any thread may call it.</summary>
    public void Dispose()
    {
        disposed = true;
        loop.Post(() =>
        {
            Unregister();
            waiting?.TrySetException(new ObjectDisposedException(nameof(Socket)));
        });
    }

    /// <summary>Completes when it is worth trying to read. Call it on the loop.</summary>
    internal Task ReadableAsync()
    {
        ObjectDisposedException.ThrowIf(disposed, socket);
        if (waiting is { Task.IsCompleted: false })
        {
            throw new InvalidOperationException("The socket is being read already.");
        }

        if (loop.Poller is { } poller)
        {
            number ??= poller.Add(socket.SafeHandle, OnReadable);
        }
        else
        {
            loop.Spawn(WaitWithoutPollerAsync);
        }

        waiting = new TaskCompletionSource();
        return waiting.Task;
    }

    private async Task WaitWithoutPollerAsync()
    {
        try
        {
            await socket.ReceiveAsync(Memory<byte>.Empty);
            waiting!.TrySetResult();
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            waiting!.TrySetException(failure);
        }
    }

    private void OnReadable()
    {
        // Data that nobody waits for would wake the loop in every turn.
        if (waiting?.TrySetResult() != true)
        {
            Unregister();
        }
    }

    private void Unregister()
    {
        if (number is { } registered)
        {
            number = null;
            loop.Poller!.Remove(socket.SafeHandle, registered);
        }
    }
}
