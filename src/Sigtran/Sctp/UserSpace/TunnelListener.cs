using System.Net;
using System.Net.Sockets;

namespace SuperChargerMap.Sigtran.Sctp.UserSpace;

/// <summary>
/// Accepts associations on a <see cref="Carrier"/>. A peer's INIT gets it a tunnel with a listening socket of its own.
/// The carrier stays open until the last accepted association has ended.
/// </summary>
internal sealed class TunnelListener : IDisposable
{
    /// <summary>Handshakes under way. One more pushes out the oldest.</summary>
    private const int MaxHandshakes = 128;
    private const byte InitChunk = 1;

    private readonly Dictionary<PacketSource, Tunnel> tunnels = [];
    private readonly OrderedDictionary<PacketSource, UserSocket> handshakes = [];
    private readonly TransportContext context;
    private readonly Carrier carrier;
    private readonly Admission admission;
    private bool listening = true;

    public TunnelListener(TransportContext context, Carrier carrier, Action<IAssociation> accepted)
    {
        this.context = context;
        this.carrier = carrier;
        admission = new Admission(context, accepted);
        context.Loop.Spawn(() => carrier.ReceiveAsync(context.Loop, OnPacket));
    }

    public void Dispose()
    {
        listening = false;
        while (handshakes.Count > 0)
        {
            DropOldestHandshake();
        }

        CloseIfUnused();
    }

    private void OnPacket(PacketSource source, ReadOnlySpan<byte> address, ReadOnlySpan<byte> packet)
    {
        if (!tunnels.TryGetValue(source, out var tunnel))
        {
            if (!listening || packet[Carrier.CommonHeaderSize] != InitChunk)
            {
                // The library answers with an ABORT, which tells a peer from before our restart to start afresh.
                using var passing = new Tunnel(carrier, SocketAddresses.Unpack(address));
                passing.Input(packet);
                return;
            }

            tunnel = BeginHandshake(source, SocketAddresses.Unpack(address));
        }

        tunnel.Input(packet);
        if (handshakes.TryGetValue(source, out var listener) &&
            listener.TryAccept(stackalloc byte[SocketAddresses.StorageSize]) is { } socket)
        {
            handshakes.Remove(source);
            listener.Dispose();
            Admit(socket, tunnel, new IPEndPoint(SocketAddresses.Unpack(address).Address, source.SctpPort));
        }
    }

    private Tunnel BeginHandshake(PacketSource source, IPEndPoint peer)
    {
        if (handshakes.Count == MaxHandshakes)
        {
            DropOldestHandshake();
        }

        using var undo = new Undo();
        var tunnel = tunnels[source] = undo.Add(new Tunnel(carrier, peer, closed: () => Forget(source)));
        var listener = undo.Add(UserSocket.Open(Tunnel.Domain, context));
        listener.Bind(tunnel.Address(carrier.Local.Port));
        listener.Listen();
        handshakes.Add(source, listener);
        return undo.Keep(tunnel);
    }

    private void Admit(UserSocket socket, Tunnel tunnel, IPEndPoint remote)
    {
        try
        {
            admission.Offer(
                new SctpAssociation(context, socket, carrier.Local.AsSeenBy(remote.Address), remote, tunnel));
        }
        catch (SocketException)
        {
            // The peer has left already.
            socket.Dispose();
            tunnel.Dispose();
        }
    }

    private void DropOldestHandshake()
    {
        var (source, listener) = handshakes.GetAt(0);
        handshakes.RemoveAt(0);
        listener.Dispose();
        tunnels[source].Dispose();
    }

    private void Forget(PacketSource source)
    {
        tunnels.Remove(source);
        CloseIfUnused();
    }

    private void CloseIfUnused()
    {
        if (!listening && tunnels.Count == 0)
        {
            carrier.Dispose();
        }
    }
}
