using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>Accepts on a socket that the library serves through its own raw sockets.</summary>
internal sealed class RawListener : IDisposable
{
    private readonly TransportContext context;
    private readonly UserSocket socket;
    private readonly PortClaim claim;

    public RawListener(TransportContext context, UserSocket socket, PortClaim claim, Action<IAssociation> accepted)
    {
        this.context = context;
        this.socket = socket;
        this.claim = claim;
        socket.Listen();
        context.Loop.Spawn(() => AcceptAsync(new Admission(context, accepted)));
    }

    public void Dispose()
    {
        socket.Dispose();
        claim.Dispose();
    }

    private async Task AcceptAsync(Admission admission)
    {
        var address = new byte[SocketAddresses.StorageSize];
        while (socket.IsOpen)
        {
            if (socket.TryAccept(address) is { } peer)
            {
                Admit(admission, peer, SocketAddresses.Unpack(address));
                await Task.Yield();
            }
            else
            {
                await socket.ReadableAsync();
            }
        }
    }

    private void Admit(Admission admission, UserSocket peer, IPEndPoint remote)
    {
        try
        {
            admission.Offer(new SctpAssociation(context, peer, claim.Address.AsSeenBy(remote.Address), remote));
        }
        catch (SocketException)
        {
            // The peer has left already.
            peer.Dispose();
        }
    }
}
