using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>Accepts on a listening socket of the kernel, TCP or SCTP.</summary>
internal sealed class SocketListener : IDisposable
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromMilliseconds(100);

    private readonly Socket socket;
    private bool disposed;

    public SocketListener(
        TransportContext context, Socket socket, Func<Socket, Association> wrap, Action<IAssociation> accepted)
    {
        this.socket = socket;
        socket.Listen();
        context.Loop.Spawn(() => AcceptAsync(context, wrap, new Admission(context, accepted)));
    }

    public void Dispose()
    {
        disposed = true;
        socket.Dispose();
    }

    private async Task AcceptAsync(TransportContext context, Func<Socket, Association> wrap, Admission admission)
    {
        while (!disposed)
        {
            Socket? peer = null;
            try
            {
                peer = await socket.AcceptAsync();
                ObjectDisposedException.ThrowIf(disposed, this);
                admission.Offer(wrap(peer));
                await Task.Yield();
            }
            catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
            {
                // The peer left before it was accepted, or the process is out of descriptors for now.
                peer?.Dispose();
                await context.Loop.Delay(PauseAfterFailure);
            }
        }
    }
}
