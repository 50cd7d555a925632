using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp;

/// <summary>
/// What every real transport does when listening or connecting fails: free what it took, and say why.
/// </summary>
internal abstract class SocketTransport : Transport
{
    public sealed override IDisposable Listen(TransportAddress address, Action<IAssociation> accepted)
    {
        using var undo = new Undo();
        try
        {
            return undo.Keep(Listen(address, accepted, undo));
        }
        catch (SocketException failure)
        {
            throw TransportException.Cannot($"listen on {address} ({Description})", failure);
        }
    }

    public sealed override async Task<IAssociation> ConnectAsync(
        TransportAddress address, CancellationToken cancellation)
    {
        using var undo = new Undo();
        try
        {
            return undo.Keep(await ConnectAsync(address, undo, cancellation));
        }
        catch (SocketException failure)
        {
            throw TransportException.Cannot($"connect to {address} ({Description})", failure);
        }
    }

    protected abstract IDisposable Listen(TransportAddress address, Action<IAssociation> accepted, Undo undo);

    protected abstract Task<Association> ConnectAsync(
        TransportAddress address, Undo undo, CancellationToken cancellation);
}
